using SignFull.Core.Common;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

/// <summary>Reads what Export-ProjectionMatrix wrote.</summary>
internal static class MatrixFile
{
    public static Matrix Read(string path)
    {
        try
        {
            return Directory.Exists(path) || new FileInfo(path).Length > MatrixFormat.MaxBytes
                ? throw MatrixFormat.NotAMatrix(path)
                : Matrix.FromBytes(File.ReadAllBytes(path), path);
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new SignFullException(ErrorId.FileNotFound, Fault.NotFound, $"Cannot find the matrix file '{path}'. Check the path, or write the file with Export-ProjectionMatrix.", e) { Target = path };
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.ReadFailed(path, e, "that no other program has the file open");
        }
    }
}
