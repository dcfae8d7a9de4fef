<#
.SYNOPSIS
Searches a synthetic log for its planted incidents.
#>
[CmdletBinding()]
param()

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../Ace.psd1')
$log = Join-Path $PSScriptRoot '../artifacts/shop.log'
& (Join-Path $PSScriptRoot 'Save-SampleFile.ps1') (Split-Path $log) -Force

@'
artifacts/shop.log is synthetic: four hours of a made-up shop, with routine errors all the time and three planted incidents.
  09:14  the database goes away    10:20  one address guesses passwords    11:00  the heartbeat stops

PS> Find-AceIncident artifacts/shop.log
'@
Find-AceIncident -LiteralPath $log | Out-Host
