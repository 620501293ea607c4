# Installs Debian's packages for the tasks that need them. Dot-source it.

function Get-MissingPackage([string[]] $Name) {
    if (-not $IsLinux -or -not (Test-Path /usr/bin/apt-get)) {
        throw "This task needs Debian or Ubuntu, for $($Name -join ', ')."
    }
    $Name | Where-Object { (dpkg-query --show '--showformat=${db:Status-Status}' $_ 2>$null) -ne 'installed' }
}

function Install-DebianPackage([string[]] $Name) {
    $missing = @(Get-MissingPackage $Name)
    if (-not $missing) { return }
    if ((id -u) -ne 0) { throw "Install $($missing -join ', '), or run this task as root." }

    $output = @(apt-get update --quiet 2>&1)
    $output += env DEBIAN_FRONTEND=noninteractive apt-get install --yes --quiet --no-install-recommends @missing 2>&1
    if ($LASTEXITCODE) { throw "apt-get could not install $($missing -join ', '):`n$($output -join "`n")" }
}
