using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

/// <summary>
/// Lets a parameter take a matrix that is live, deserialized, or in a file. The last two are read when the cmdlet
/// first asks for <see cref="ProjectionMatrix.Core"/>, because an error during binding would lose its id.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class MatrixArgumentAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        if (inputData is null)
        {
            return null;
        }

        PSObject item = PSObject.AsPSObject(inputData);
        return item.BaseObject switch
        {
            ProjectionMatrix live => live,
            object[] { Length: 1 } one => Transform(engineIntrinsics, one[0]),
            FileInfo file => new ProjectionMatrix(() => MatrixFile.Read(file.FullName)),
            string or PathInfo => new ProjectionMatrix(() => MatrixFile.Read(SignFullCmdlet.ResolveFile(engineIntrinsics.SessionState, item.ToString()))),
            _ => new ProjectionMatrix(() => FromRecipe(item)),
        };
    }

    private static Matrix FromRecipe(PSObject item)
    {
        string recipe = item.Properties[nameof(ProjectionMatrix.Recipe)]?.Value?.ToString() ?? "";
        byte[] bytes = new byte[recipe.Length / 4 * 3];
        return Convert.TryFromBase64String(recipe, bytes, out int length) && length > 0
            ? Matrix.FromBytes(bytes.AsSpan(0, length), "-Matrix")
            : throw new SignFullException(
                ErrorId.InvalidMatrix,
                Fault.Argument,
                $"-Matrix takes one matrix from New-ProjectionMatrix, with its Recipe property, or the path of an exported one, not a {item.TypeNames.FirstOrDefault()}.")
            { Target = item };
    }
}
