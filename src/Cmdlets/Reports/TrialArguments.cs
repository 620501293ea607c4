using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Evaluation;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

/// <summary>Turns the lists that Measure-SketchAccuracy is given into the combinations that exist.</summary>
internal static class TrialArguments
{
    /// <summary>Widths and bits go to the codings that have them. If none does, the coding itself says so.</summary>
    public static Coding[] Codings(string[]? names, int[]? bits, double[]? widths)
    {
        string?[] all = names ?? new string?[1];
        bool anyBits = all.Any(HasBits), anyWidth = all.Any(HasWidth);
        return
        [
            .. (from name in all
                from bitCount in bits is not null && (HasBits(name) || !anyBits) ? bits.Cast<int?>() : [null]
                from width in widths is not null && (HasWidth(name) || !anyWidth) ? widths.Cast<double?>() : [null]
                select Choices.Coding(name, bitCount, width)).Distinct(),
        ];
    }

    /// <summary>Sign-sign leads each number of projections. A combination that does not exist is left out with a warning, unless none exists.</summary>
    public static Trial[] Trials(int[] projectionCounts, MatrixKind[] kinds, Coding[] codings, EstimatorKind[] estimators, Work work)
    {
        List<(MatrixKind Kind, Coding Coding, EstimatorKind Estimator)> methods = [];
        List<SignFullException> refusals = [];
        foreach ((MatrixKind kind, Coding coding, EstimatorKind estimator) in from kind in kinds from coding in codings from estimator in estimators select (kind, coding, estimator))
        {
            Array.ForEach(projectionCounts, count => Matrix.CheckProjectionCount(kind, count));
            try
            {
                methods.Add((kind, coding, kind == MatrixKind.Trained ? ForTrained(coding, estimator) : EstimatorChoice.Of(coding, null, estimator).Kind));
            }
            catch (SignFullException refusal)
            {
                refusals.Add(refusal);
            }
        }

        if (methods.Count == 0)
        {
            throw refusals[0];
        }

        foreach (string message in refusals.Select(refusal => refusal.Message).Distinct())
        {
            work.Warn($"One combination is left out. {message}");
        }

        return [.. projectionCounts.SelectMany(count => methods.Select(method => new Trial(method.Kind, count, method.Coding, method.Estimator)).Prepend(Trial.SignSign(count))).Distinct()];
    }

    private static EstimatorKind ForTrained(Coding coding, EstimatorKind estimator) =>
        coding == Coding.Sign && estimator is EstimatorKind.Auto or EstimatorKind.Linear
            ? EstimatorKind.Linear
            : throw new SignFullException(ErrorId.UnsupportedEstimator, Fault.Argument, "-Kind Trained goes only with -Coding Sign and -Estimator Linear.");

    private static bool HasBits(string? name) => name is null || Enum.Parse<CodingKind>(name, ignoreCase: true) == CodingKind.LloydMax;

    private static bool HasWidth(string? name) => name is not null && Choices.Coding(name, null, null).BinWidth is not null;
}
