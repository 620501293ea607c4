using SignFull.Core.Common;
using SignFull.Papers;

// Usage: SignFull.Papers DATA-FOLDER CHART-FOLDER EXPERIMENT...
var experiments = new Dictionary<string, Action>(StringComparer.OrdinalIgnoreCase)
{
    ["Variance"] = () => TheoryCharts.Variance(args[1]),
    ["Error"] = () => TheoryCharts.Error(args[1]),
    ["Calibration"] = Calibration.Run,
    ["Retrieval"] = () => Retrieval.Run(args[0], args[1]),
    ["Neighbors"] = () => Neighbors.Run(args[0], args[1]),
    ["Svm"] = () => Svm.Run(args[0], args[1]),
};
if (args.Length < 3 || !args.Skip(2).All(experiments.ContainsKey))
{
    Console.Error.WriteLine($"Name experiments from: {string.Join(", ", experiments.Keys)}.");
    return 2;
}

try
{
    foreach (string name in args.Skip(2))
    {
        Console.WriteLine($"\n## {name}");
        experiments[name]();
    }
}
catch (SignFullException e)
{
    Console.Error.WriteLine(e.Message);
    return 1;
}

return 0;
