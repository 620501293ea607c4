<#
.SYNOPSIS
Times projection with sign packing, against OpenBLAS's sgemm on the same rows.
.PARAMETER OpenBlas
The OpenBLAS shared library, as a path or a name that the loader finds (libopenblas.so.0). Without it, only SignFull is timed.
#>
param([string] $OpenBlas)
. "$PSScriptRoot/Common.ps1"

Invoke-Dotnet (Build-Runner) Projection @($OpenBlas | Where-Object { $_ })
