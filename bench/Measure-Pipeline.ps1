#Requires -Version 7.4
<#
.SYNOPSIS
Times Add-AcePoint and Test-AceAnomaly beside Measure-Object -Sum, on statlog-shuttle as Import-Csv gives it.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath
)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../Ace.psd1')
. (Join-Path $PSScriptRoot 'Common.ps1')

$fields = 1..9 | ForEach-Object { "f$_" }
$rows = Use-Unpacked (Join-Path $DataPath 'papers/statlog-shuttle.csv.gz') { param([string] $Csv) Import-Csv $Csv }
$learned = New-AceDetector -Property $fields
$rows | Add-AcePoint $learned

$seconds = Measure-InTurns -Rounds 9 -Jobs @{
    Reference = { $null = $rows | Measure-Object -Property $fields -Sum }
    Add       = { $rows | Add-AcePoint (New-AceDetector -Property $fields) }
    Test      = { $null = $rows | Test-AceAnomaly $learned }
}

Write-Heading "In the pipeline: $($rows.Count) records of nine fields, share of Measure-Object -Sum"
foreach ($case in @('Add', 'Add-AcePoint', 0.35), @('Test', 'Test-AceAnomaly', 0.5)) {
    $job, $command, $target = $case
    $ratio = $seconds[$job] / $seconds.Reference
    $reference = '{0:0.0} us a record; Measure-Object {1:0.0}' -f (1e6 * $seconds[$job] / $rows.Count), (1e6 * $seconds.Reference / $rows.Count)
    Write-Target $command ('{0:0.00}' -f $ratio) $reference $target ($ratio -le $target)
}

exit $script:Shortfalls
