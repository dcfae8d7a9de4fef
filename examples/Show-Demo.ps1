<#
.SYNOPSIS
Searches a synthetic request log for its planted incidents.
#>
[CmdletBinding()]
param()

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../Ace.psd1')
$log = Join-Path $PSScriptRoot '../artifacts/requests.csv'
& (Join-Path $PSScriptRoot 'Save-SampleFile.ps1') (Split-Path $log) -Force

@'
artifacts/requests.csv is synthetic: 5,000 made-up requests with four planted incidents.
  1200  a very slow page           2500  a method that is never used
  3300  a huge health check reply  4100  a server error

-Top 5 gives the five worst records, so the fifth is a normal one.

PS> Find-AceAnomaly artifacts/requests.csv -Top 5
'@
Find-AceAnomaly -LiteralPath $log -Top 5 | Out-Host
