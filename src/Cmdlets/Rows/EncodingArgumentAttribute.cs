using System.Globalization;
using System.Management.Automation;
using System.Text;

namespace SignFull.Cmdlets;

/// <summary>Takes an encoding as Import-Csv does: as an object, a PowerShell name, a web name or a code page.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class EncodingArgumentAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        object? value = inputData is PSObject wrapped ? wrapped.BaseObject : inputData;
        if (value is null or Encoding)
        {
            return value;
        }

        string name = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        try
        {
            return name.ToUpperInvariant() switch
            {
                "UTF8" or "UTF8BOM" or "UTF8NOBOM" or "DEFAULT" => Encoding.UTF8,
                "UNICODE" or "UTF16" => Encoding.Unicode,
                "BIGENDIANUNICODE" => Encoding.BigEndianUnicode,
                "UTF32" => Encoding.UTF32,
                "BIGENDIANUTF32" => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
                "ANSI" => CodePage(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
                "OEM" => CodePage(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
                _ when int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int page) => CodePage(page),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new ArgumentTransformationMetadataException($"'{name}' is not an encoding. Give a name such as utf8, unicode or windows-1250, or a code page number.", e);
        }
    }

    private static Encoding CodePage(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
}
