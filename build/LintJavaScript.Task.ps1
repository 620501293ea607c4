<#
.SYNOPSIS
Runs ESLint and tsc --checkJs on the review page's scripts. It needs Node.js, and installs the pinned tools itself.
#>
[CmdletBinding()]
param()
. "$PSScriptRoot/Common.ps1"

if (-not (Get-Command npm -ErrorAction Ignore)) {
    throw 'Checking the JavaScript needs Node.js 18.18 or later, with npm. Install it.'
}

$tools = New-Item "$Artifacts/tools/javascript" -ItemType Directory -Force
$installed = "$tools/installed.txt"
$wanted = (Get-FileHash "$PSScriptRoot/JavaScript/package-lock.json").Hash
Copy-Item "$PSScriptRoot/JavaScript/*" $tools
if ((Get-Content $installed -ErrorAction Ignore) -ne $wanted) {
    npm ci --prefix $tools --ignore-scripts --no-audit --no-fund --loglevel error
    if ($LASTEXITCODE) { throw 'The JavaScript tools could not be installed.' }
    Set-Content $installed $wanted
}

Push-Location "$Root/src/Core/Evaluation/Review"
try {
    node "$tools/node_modules/eslint/bin/eslint.js" --config "$tools/eslint.config.mjs" --max-warnings 0 .
    $eslintFailed = $LASTEXITCODE
    node "$tools/node_modules/typescript/bin/tsc" --project jsconfig.json --checkJs
    if ($eslintFailed -or $LASTEXITCODE) { throw 'The JavaScript has the faults listed above.' }
}
finally { Pop-Location }
