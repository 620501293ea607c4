using System.Runtime.InteropServices;

namespace SignFull.Benchmarks.Projections;

/// <summary>The OpenBLAS library that the person running the benchmark names.</summary>
internal sealed unsafe class OpenBlas(string path)
{
    private const int RowMajor = 101;
    private const int NoTranspose = 111;

    private readonly nint _library = NativeLibrary.Load(path);

    /// <summary>The version, and the kernel that it chose for this processor.</summary>
    public string Description => $"{Text("openblas_get_config")}; kernel {Text("openblas_get_corename")}";

    /// <summary>c = a b, where a is m x k and b is k x n.</summary>
    public void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> c, int k, int threads)
    {
        int m = a.Length / k, n = b.Length / k;
        ((delegate* unmanaged<int, void>)Export("openblas_set_num_threads"))(threads);
        var sgemm = (delegate* unmanaged<int, int, int, int, int, int, float, float*, int, float*, int, float, float*, int, void>)Export("cblas_sgemm");
        fixed (float* left = a, right = b, result = c[..(m * n)])
        {
            sgemm(RowMajor, NoTranspose, NoTranspose, m, n, k, 1, left, k, right, n, 0, result, n);
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    private string? Text(string function) => Marshal.PtrToStringAnsi(((delegate* unmanaged<nint>)Export(function))());
}
