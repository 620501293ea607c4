using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Core.Codings;

/// <summary>Codes rows for a trained matrix: the signs of a row's projected residual, then its <see cref="Correction"/>.</summary>
internal sealed class TrainedEncoder
{
    private readonly TrainedModel _model;
    private readonly Codec _signs;

    public TrainedEncoder(TrainedModel model, Codec signs) => (_model, _signs) = signs.Coding.IsSign
        ? (model, signs)
        : throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
            $"A Trained matrix makes sign sketches only. Leave out {signs.Coding}, and raise -ProjectionCount for more accuracy; or use a Gaussian or Orthogonal matrix.");

    public int ByteCount => _signs.ByteCount + Correction.ByteCount;

    /// <param name="y">The rows' projections, which are overwritten.</param>
    public void Encode(VectorBatch rows, int start, int count, Span<float> y, Span<byte> codes)
    {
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
