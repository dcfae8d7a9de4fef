<#
.SYNOPSIS
Runs the Pester tests against the built module, with the Pester that tests/Unit restores, and saves the counts.
#>
[CmdletBinding()]
param(
    [string] $ReportPath,
    [string] $DataPath,
    [string] $Path = $PSScriptRoot
)

$assets = Get-Content "$PSScriptRoot/../../artifacts/obj/Ace.Tests/project.assets.json" -Raw | ConvertFrom-Json
Import-Module (Join-Path $assets.project.restore.packagesPath 'pester/6.2.0/tools/Pester.psd1') -ErrorAction Stop
Import-Module "$PSScriptRoot/../../Ace.psd1" -ErrorAction Stop
$env:ACE_DATA = $DataPath
$run = Invoke-Pester -Path $Path -PassThru
if ($ReportPath) {
    @{
        Passed  = $run.PassedCount
        Failed  = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
        Skipped = $run.SkippedCount
    } | ConvertTo-Json | Set-Content -LiteralPath $ReportPath
}
