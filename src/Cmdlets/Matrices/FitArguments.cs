using System.Collections;
using System.Globalization;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

/// <summary>-Weight and -Standardize, for every cmdlet that fits a matrix.</summary>
internal static class FitArguments
{
    public static FitOptions Parse(IDictionary? weight, bool standardize) =>
        new() { Weights = weight is { Count: > 0 } ? ParseWeights(weight) : null, Standardize = standardize };

    /// <summary>Refuses a setting that contradicts the given matrix, if there is one.</summary>
    public static void CheckAgainst(Matrix? matrix, FitOptions fit, long? seed)
    {
        if (matrix is not null && (matrix.Features.Difference(fit) ?? (seed is not null && seed != matrix.Seed ? "Seed" : null)) is { } setting)
        {
            throw FixedByMatrix(setting);
        }
    }

    public static SignFullException FixedByMatrix(string setting) =>
        new(ErrorId.ConflictingParameters, Fault.Argument, $"-{setting} is fixed by the matrix. Leave it out, or give it to New-ProjectionMatrix.");

    private static Dictionary<string, double> ParseWeights(IDictionary table)
    {
        var weights = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (DictionaryEntry entry in table)
        {
            string column = LanguagePrimitives.ConvertTo<string>(entry.Key);

            // Parsed from text because the shell's own conversion reads '2,5' as 25, and $null as 0.
            string text = LanguagePrimitives.ConvertTo<string>(entry.Value);
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight))
            {
                throw new SignFullException(ErrorId.InvalidWeight, Fault.Argument,
                    $"The weight of '{column}' is '{text}'. Give a number, as in -Weight @{{ Name = 2; City = 0.5 }}.")
                { Target = entry.Value };
            }

            if (!weights.TryAdd(column, weight))
            {
                throw new SignFullException(ErrorId.InvalidWeight, Fault.Argument, $"-Weight names '{column}' twice. Give each column one weight.") { Target = column };
            }
        }

        return weights;
    }
}
