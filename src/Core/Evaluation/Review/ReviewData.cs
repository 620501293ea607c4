using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using SignFull.Core.Common;
using SignFull.Core.Matching;

namespace SignFull.Core.Evaluation;

/// <summary>Writes the JSON that the review page draws. The type SavedReport in report.js gives its layout.</summary>
internal sealed class ReviewData
{
    private const int MaxVectorCharacters = 100;

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789+-.,;:eE[]{}() ");

    private readonly Utf8JsonWriter _json;
    private readonly Review _review;
    private readonly Work _work;

    // The names and agreements that reasons refer to by number.
    private readonly OrderedDictionary<string, int> _terms = [];

    // It tells this report's marks from another's in the browser's storage.
    private readonly XxHash64 _key = new();

    private ReviewData(Utf8JsonWriter json, Review review, Work work) => (_json, _review, _work) = (json, review, work);

    public static void Write(Stream stream, Review review, Work work)
    {
        // This encoder escapes < > and &, so no cell can close the element that holds the data.
        using var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) });
        new ReviewData(json, review, work).Write();
    }

    /// <summary>Scores are computed in single precision, so further digits are noise.</summary>
    private static double Rounded(double score) => Math.Round(score, 6);

    /// <summary>Against a store, scores are estimates and a keeper has only the columns that were kept.</summary>
    private static bool MayBeStored(ReviewGroup group) =>
        group.Others.TrueForAll(row => row.StandardError > 0 || row.Similarity == 1);

    private void Write()
    {
        ReviewSettings settings = _review.Settings;
        _json.WriteStartObject();
        _json.WriteBoolean("isJoin", settings.IsJoin);
        _json.WriteBoolean("byProbability", _review.ByProbability);
        if ((_review.ByProbability ? settings.MinimumProbability : settings.Threshold) is { } threshold)
        {
            _json.WriteNumber("threshold", Rounded(threshold));
        }

        _json.WriteStartArray("columns");
        foreach (ReviewColumn column in _review.Columns)
        {
            _json.WriteStartObject();
            _json.WriteString("name", column.Name);
            _json.WriteString("runName", column.RunName);
            _json.WriteBoolean("telling", column.IsTelling);
            _json.WriteBoolean("paired", column.OfHead.Length > 0 && column.OfOthers.Length > 0);
            WriteTexts("fillers", column.Fillers);
            _json.WriteEndObject();
        }

        _json.WriteEndArray();
        WriteGroups("groups", _review.Groups);
        if (_review.NearMisses is not null)
        {
            WriteGroups("nearMisses", _review.NearMisses);
        }

        WriteTexts("terms", _terms.Keys);
        _json.WriteString("key", Convert.ToHexString(_key.GetCurrentHash()));
        _json.WriteEndObject();
    }

    private void WriteTexts(string name, IEnumerable<string> texts)
    {
        _json.WriteStartArray(name);
        foreach (string text in texts)
        {
            _json.WriteStringValue(text);
        }

        _json.WriteEndArray();
    }

    private void WriteGroups(string name, ReviewGroup[] groups)
    {
        _json.WriteStartArray(name);
        foreach ((int at, ReviewGroup group) in groups.Index())
        {
            _work.Progress("Writing the report", at, groups.Length);
            _json.WriteStartArray();
            StartRow(group.Head, isHead: true);
            _json.WriteBooleanValue(_review.Settings.Input is null && !_review.Settings.IsJoin && MayBeStored(group));
            _json.WriteEndArray();
            group.Others.ForEach(WriteOther);
            _json.WriteEndArray();
        }

        _json.WriteEndArray();
    }

    private void WriteOther(ReviewRow row)
    {
        StartRow(row, isHead: false);
        _json.WriteNumberValue(Rounded(row.Score(_review.ByProbability)));
        _json.WriteNumberValue(_review.ByProbability ? 0 : Rounded(row.StandardError));
        if (row.Reasons is not null)
        {
            _json.WriteStartArray();
            foreach (Reason reason in row.Reasons)
            {
                WriteTerm(reason.Column);
                WriteTerm(reason.Agreement);
                _json.WriteNumberValue(Math.Round(reason.Bits, 2));
            }

            _json.WriteEndArray();
        }

        _json.WriteEndArray();
        if (_json.BytesPending > 1 << 16)
        {
            _json.Flush();
        }
    }

    private void WriteTerm(string term)
    {
        _terms.TryAdd(term, _terms.Count);
        _json.WriteNumberValue(_terms[term]);
    }

    private void StartRow(ReviewRow row, bool isHead)
    {
        _key.Append(MemoryMarshal.AsBytes(row.Id.AsSpan()));
        _key.Append([isHead ? (byte)1 : (byte)0]);
        _json.WriteStartArray();
        _json.WriteStringValue(row.Id);
        if (row.Cells is null)
        {
            _json.WriteNullValue();
            return;
        }

        _json.WriteStartArray();
        foreach (ReviewColumn column in _review.Columns)
        {
            ReadOnlySpan<char> text = column.Text(row, isHead);
            if (_review.Settings.ComparesVectors && text.Length > MaxVectorCharacters
                && !text.ContainsAnyExcept(NumberCharacters))
            {
                // Whole embeddings would make the page too large to mail, and nobody reads them.
                text = $"{text[..MaxVectorCharacters]}…";
            }

            _key.Append(MemoryMarshal.AsBytes(text));
            _json.WriteStringValue(text);
        }

        _json.WriteEndArray();
    }
}
