using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Core.Codings;

/// <summary>
/// Codes rows for a trained matrix: in its levels, or as the signs of a row's projected residual and then its <see
/// cref="Correction"/>.
/// </summary>
internal sealed class TrainedEncoder
{
    private readonly TrainedModel _model;
    private readonly Codec _signs;

    /// <param name="coding">
    /// Sign, which is every caller's default, also stands for the levels of a model that has them.
    /// </param>
    public TrainedEncoder(TrainedModel model, Coding coding, long seed)
    {
        (_model, _signs) = (model, new Codec(Coding.Sign, model.Projector.Count, seed));
        if (!coding.IsSign && !(model.Levels is not null && coding == Coding.Mixed))
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                $"A Trained matrix has a code of its own. Leave out {coding}, and give New-ProjectionMatrix a higher -ByteCount "
                + "for more accuracy; or use a Gaussian or Orthogonal matrix.");
        }
    }

    public int ByteCount => _model.Levels?.ByteCount ?? (_signs.ByteCount + Correction.ByteCount);

    /// <param name="y">The rows' projections, which may be overwritten.</param>
    public void Encode(VectorBatch rows, int start, int count, Span<float> y, Span<byte> codes)
    {
        if (_model.Levels is not null)
        {
            _model.Encode(rows, start, count, y, codes);
            return;
        }

        using var corrections = new Rented<Correction>(count);
        _model.Reduce(rows, start, y, corrections.Span);
        for (int row = 0; row < count; row++)
        {
            Span<byte> code = codes.Slice(row * ByteCount, ByteCount);
            _signs.Encode(y[(row * _signs.ProjectionCount)..], code);
            corrections.Span[row].Write(code[_signs.ByteCount..]);
        }
    }
}
