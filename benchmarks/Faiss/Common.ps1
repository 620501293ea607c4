# What the benchmarks beside FAISS need. Dot-source it.
. "$PSScriptRoot/../Common.ps1"

# Compiles one of the programs in this folder against a FAISS installation, and returns its path.
function Build-FaissDriver([string] $Name, [string] $FaissPath, [string] $Compiler) {
    if (-not (Test-Path -LiteralPath "$FaissPath/include/faiss/Index.h")) {
        throw "'$FaissPath' has no include/faiss/Index.h. Give the prefix that FAISS was installed to."
    }
    $prefix = Convert-Path -LiteralPath $FaissPath
    $driver = Join-Path (New-Item $Artifacts -ItemType Directory -Force) "faiss-$Name"
    $libraries = "-I$prefix/include", "-L$prefix/lib", "-Wl,-rpath,$prefix/lib", '-lfaiss', '-ldl'
    & $Compiler -std=c++20 -O2 -fopenmp "$Root/benchmarks/Faiss/$Name.cpp" -o $driver @libraries | Out-Host
    if ($LASTEXITCODE) { throw "The driver did not compile against '$prefix'." }
    $driver
}

# Writes Fashion-MNIST's unit rows as stored.npy and queries.npy, and returns their folder.
function Write-VectorFile([string] $Runner, [string] $DataPath) {
    $folder = (New-Item "$Artifacts/vector-benchmark" -ItemType Directory -Force).FullName
    Invoke-Dotnet $Runner VectorFiles (Convert-Path -LiteralPath $DataPath) $folder | Out-Host
    $folder
}

# Runs a pipeline in a new PowerShell, where $Folder is given, and reports what it took apart from starting up.
function Measure-Pipeline([string] $Case, [string] $Folder, [scriptblock] $Pipeline, [scriptblock] $Before = {}) {
    $timing = "(Measure-Command { $Pipeline | Out-Null }).TotalSeconds"
    $script = [scriptblock]::Create("param(`$Module, `$Folder) Import-Module `$Module; $Before; $timing")
    $run = Measure-Process -ArgumentList "$Root/SignFull.psd1", $Folder $script
    [pscustomobject]@{ Case = $Case; Seconds = [Math]::Round([double] $run.Output, 2); PeakMegabytes = $run.PeakMegabytes }
}
