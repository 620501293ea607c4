using System.Management.Automation;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Initialize, "DuplicateSearch", SupportsShouldProcess = true)]
[OutputType(typeof(DuplicateSearch))]
public sealed class InitializeDuplicateSearchCommand : DuplicateSearchCmdlet
{
    private protected override void EndRows()
    {
        string path = ResolveFile(WorkFolder);
        if (ShouldProcess(path, "Begin a search"))
        {
            WriteObject(new DuplicateSearch(OpenFolder(path), Work));
        }
    }
}
