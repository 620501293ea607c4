@{
    ModuleVersion        = '1.0.0'
    GUID                 = '02f591f2-deb8-4a84-b062-0df7fef51dc2'
    Author               = 'SignFull maintainers'
    Description          = 'Finds near-duplicates and nearest neighbours in CSV rows, with sign-full random projections.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    # The loader comes first: it lets the cmdlets find the core.
    NestedModules        = @('bin/SignFull.Loader.dll', 'bin/SignFull.Cmdlets.dll')
    FormatsToProcess     = @('bin/SignFull.Format.ps1xml')
    CmdletsToExport      = @(
        'Add-SketchRecord'
        'ConvertTo-SignSketch'
        'Export-DuplicateReport'
        'Export-ProjectionMatrix'
        'Export-SketchFeature'
        'Find-NearDuplicate'
        'Find-NearestNeighbor'
        'Get-DuplicateStage'
        'Get-EstimatorVariance'
        'Get-SketchPlan'
        'Get-SketchRecord'
        'Get-SketchStore'
        'Import-ProjectionMatrix'
        'Initialize-DuplicateSearch'
        'Invoke-DuplicateSearch'
        'Invoke-DuplicateStage'
        'Measure-SignFullSimilarity'
        'Measure-SketchAccuracy'
        'Merge-SketchStore'
        'New-ProjectionMatrix'
        'Optimize-SketchStore'
        'Remove-SketchRecord'
        'Test-SketchStore'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
}
