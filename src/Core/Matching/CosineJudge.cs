namespace SignFull.Core.Matching;

/// <summary>Two rows match if their cosine meets a threshold.</summary>
internal sealed class CosineJudge(double threshold) : PairJudge
{
    public override double Radius => threshold;

    public override Judgement Judge(RowAtHand row, RowAtHand other) => new(row.Vector.Cosine(other.Vector));

    public override Judgement Judge(RowAtHand row, SketchedRow other) => new(other.Similarity, other.StandardError);

    public override bool Accepts(Judgement judgement) => judgement.Similarity >= threshold;
}
