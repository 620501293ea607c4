namespace SignFull.Benchmarks;

/// <summary>A measurement of the core, started by the script of the same name in the folder above.</summary>
internal interface IBenchmark
{
    void Run(string[] arguments);
}
