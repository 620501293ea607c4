@{
    ModuleVersion        = '1.1.0'
    GUID                 = '02f591f2-deb8-4a84-b062-0df7fef51dc2'
    Author               = 'SignFull maintainers'
    CompanyName          = 'SignFull'
    Copyright            = '(c) 2026 SignFull maintainers. MIT licence.'
    Description          = 'Finds near-duplicates and nearest neighbours in CSV rows, text and vectors, with no tuning. Rows are kept as small sign sketches, so scheduled jobs can remember everything seen before.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    # The loader comes first: it lets the cmdlets find the core.
    NestedModules        = @('bin/SignFull.Loader.dll', 'bin/SignFull.Cmdlets.dll')
    FormatsToProcess     = @('bin/SignFull.Format.ps1xml')
    CmdletsToExport      = @(
        'Add-SketchRecord'
        'Compare-Record'
        'ConvertTo-SignSketch'
        'Export-DuplicateReport'
        'Export-MatchModel'
        'Export-ProjectionMatrix'
        'Export-SketchFeature'
        'Find-NearDuplicate'
        'Find-NearestNeighbor'
        'Get-DuplicateStage'
        'Get-EstimatorVariance'
        'Get-MatchQuestion'
        'Get-SketchPlan'
        'Get-SketchRecord'
        'Get-SketchStore'
        'Import-MatchModel'
        'Import-ProjectionMatrix'
        'Initialize-DuplicateSearch'
        'Invoke-DuplicateSearch'
        'Invoke-DuplicateStage'
        'Join-NearMatch'
        'Measure-SignFullSimilarity'
        'Measure-SketchAccuracy'
        'Merge-SketchStore'
        'New-MatchModel'
        'New-ProjectionMatrix'
        'Optimize-SketchStore'
        'Read-MatchDecision'
        'Remove-SketchRecord'
        'Set-SketchStore'
        'Test-SketchStore'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags         = @('Deduplication', 'FuzzyMatching', 'NearestNeighbor', 'Similarity', 'CSV', 'Embeddings', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
            LicenseUri   = 'https://opensource.org/license/mit'
            ReleaseNotes = 'Version 1.1 matches text by fields, and adds answers, merging, joins, workbooks and Parquet. Scripts and saved files from 1.0 keep working. To match as 1.0 did, add -MatchBy Cosine.'
        }
    }
}
