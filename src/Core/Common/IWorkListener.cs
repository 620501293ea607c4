namespace SignFull.Core.Common;

/// <summary>Hears what a job has to tell its user, always on the thread that started the job.</summary>
internal interface IWorkListener
{
    /// <param name="total">Zero where the amount of work is not known.</param>
    void OnProgress(string step, long done, long total);

    void OnWarning(string message);

    void OnInformation(string message);

    /// <summary>One item failed; the job goes on unless this throws.</summary>
    void OnError(SignFullException error);
}
