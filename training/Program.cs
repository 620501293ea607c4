using System.Globalization;
using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Matching.Scoring;
using SignFull.Training;

// Trains the judge's weights, and reports how they do on each set. `./build.ps1 Train` runs it.
if (args is [string savedResults, string chartFolder])
{
    Report.Write(JsonSerializer.Deserialize<SetResult[]>(File.ReadAllText(savedResults))!, chartFolder);
    return 0;
}

if (args is not [string setsPath, string weightsPath, string resultsPath, string foldsText])
{
    Console.Error.WriteLine("To train: <sets.json> <weights> <results> <folds>. To report: <results> <chart folder>.");
    return 2;
}

int folds = int.Parse(foldsText, CultureInfo.InvariantCulture);
var work = new Work();
LabelledSet[] sets = SetReader.Read(setsPath);
string[] families = Array.ConvertAll(sets, set => set.Family);
var curriculum = new Curriculum(sets, work);

// The first run leaves nothing out, and gives the weights that ship.
var results = new SetResult[1 + folds][];
work.For(results.Length, run =>
{
    string[] leftOut = run == 0 ? [] : [.. families.Where((_, at) => at % folds == run - 1)];
    TrainedWeights weights = curriculum.Train(leftOut, forStores: run == 0, work);
    if (run == 0)
    {
        using FileStream file = File.Create(weightsPath);
        weights.Write(file);
    }

    results[run] =
        Array.ConvertAll(
            run == 0 ? families : leftOut, family => SetResult.Measure(curriculum, family, weights, run > 0));
});
File.WriteAllText(resultsPath, JsonSerializer.Serialize(results.SelectMany(run => run)));
return 0;
