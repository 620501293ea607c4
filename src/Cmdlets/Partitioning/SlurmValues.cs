using System.Globalization;
using System.Management.Automation;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>Values for sbatch, which may be written its way or PowerShell's.</summary>
internal static class SlurmValues
{
    private const double Megabyte = 1 << 20;

    /// <summary>A time span becomes minutes.</summary>
    public static string? Time(object? value) => Unwrap(value) is TimeSpan span ? InvariantText.Of(Math.Ceiling(span.TotalMinutes)) : Text(value);

    /// <summary>sbatch reads a bare number as megabytes, and PowerShell turns 4GB into bytes. Nobody asks for 16 TB, or for less than 16 MB.</summary>
    public static string? Memory(object? value) => double.TryParse(Text(value), CultureInfo.InvariantCulture, out double bytes) && bytes >= 16 * Megabyte
        ? InvariantText.Of(Math.Ceiling(bytes / Megabyte)) + "M"
        : Text(value);

    private static string? Text(object? value) => value is null ? null : InvariantText.Of(Unwrap(value));

    private static object? Unwrap(object? value) => (value as PSObject)?.BaseObject ?? value;
}
