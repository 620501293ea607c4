using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// Weighs two rows column by column. Its log-odds are not final until <see cref="Verdicts"/> has seen all the pairs.
/// </summary>
/// <param name="radius">See <see cref="MatchModel.RadiusFor"/>.</param>
internal sealed class FieldJudge(MatchModel model, double minimumProbability, double radius) : PairJudge
{
    public const double DefaultProbability = 0.5;

    /// <summary>The least log-odds of a settled pair, and those of an answered one.</summary>
    public const float Sure = 30, Answered = 60;

    private const int MaxOnStack = 32;

    public MatchModel Model => model;

    public override double Radius => radius;

    /// <summary>The least log-odds of a match.</summary>
    public float Cut { get; } = (float)Math.Clamp(Bits.FromProbability(minimumProbability), Rivals.Floor, Sure);

    public override float Certainty => Sure;

    public override RowAtHand Read(RowBatch batch, int row, RowVector vector, ReadRow? like = null) =>
        new(vector, model.Read(batch, row, like));

    public override byte[] SketchColumns(RowAtHand row) => model.Sketcher.Sketch(row.Fields!);

    public override Judgement Judge(RowAtHand row, RowAtHand other) =>
        Weigh(row.Fields!, other.Fields!, row.Vector.Cosine(other.Vector));

    public override Judgement Judge(RowAtHand row, SketchedRow other)
    {
        var columns = new Comparison[model.Compared.Length];
        model.Sketcher.Compare(row.Fields!, other.Columns.Span, columns);
        return Weigh(columns, new(other.Similarity, other.StandardError), isSketched: true);
    }

    public override Judgement Judge(ReadOnlyMemory<byte> columns, SketchedRow other)
    {
        var compared = new Comparison[model.Compared.Length];
        model.Sketcher.Compare(columns.Span, other.Columns.Span, compared);
        return Weigh(compared, new(other.Similarity, other.StandardError), isSketched: true);
    }

    public override bool Accepts(Judgement judgement) => judgement.LogOdds >= Cut;

    public override bool Keeps(Judgement judgement) =>
        judgement.LogOdds > Rivals.Floor || judgement.Similarity >= MatchModel.ScanRadius
            || judgement.Pattern.IsSettled;

    protected override Judgement? Sift(RowAtHand row, RowAtHand other)
    {
        double cosine = row.Vector.Cosine(other.Vector);
        return cosine >= MatchModel.ScanRadius || model.ShareAKey(row.Fields!, other.Fields!)
            ? Weigh(row.Fields!, other.Fields!, cosine)
            : null;
    }

    private Judgement Weigh(FieldRow row, FieldRow other, double cosine)
    {
        int count = model.Compared.Length;
        Span<Comparison> columns = count <= MaxOnStack ? stackalloc Comparison[count] : new Comparison[count];
        model.Compare(row, other, columns);
        return Weigh(columns, new(cosine), isSketched: false);
    }

    private Judgement Weigh(ReadOnlySpan<Comparison> columns, Judgement cosine, bool isSketched) => cosine with
    {
        LogOdds = model.Scorer.Score(columns, (float)cosine.Similarity, isSketched),
        Pattern = model.PatternOf(columns),
    };
}
