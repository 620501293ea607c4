using System.Management.Automation;
using SignFull.Core.Matching.Saving;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Import, "MatchModel", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(MatchModel))]
public sealed class ImportMatchModelCommand : ImportCmdlet
{
    private protected override object Read(string file) => new MatchModel(ModelFormat.ReadFile(file));
}
