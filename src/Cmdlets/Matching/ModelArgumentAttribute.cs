using System.Management.Automation;
using System.Text;
using SignFull.Core.Matching.Saving;

namespace SignFull.Cmdlets;

/// <summary>Lets a parameter take a model that is live, deserialized, or in a file.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ModelArgumentAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        if (inputData is null)
        {
            return null;
        }

        PSObject item = PSObject.AsPSObject(inputData);
        string Json() => item.Properties[nameof(MatchModel.Json)]?.Value?.ToString() ?? "";
        string FullPath() => SignFullCmdlet.ResolveFile(engineIntrinsics.SessionState, item.ToString());
        return item.BaseObject switch
        {
            MatchModel live => live,
            object[] { Length: 1 } one => Transform(engineIntrinsics, one[0]),
            FileInfo file => new MatchModel(() => ModelFormat.ReadFile(file.FullName)),
            string or PathInfo => new MatchModel(() => ModelFormat.ReadFile(FullPath())),
            _ => new MatchModel(() => ModelFormat.Read(Encoding.UTF8.GetBytes(Json()), "-Model")),
        };
    }
}
