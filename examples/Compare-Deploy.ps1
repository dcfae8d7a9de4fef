#Requires -Version 7.4
<#
.SYNOPSIS
Says what went wrong after a deployment, beside the logs from before it. It exits with 1 if anything did.

.PARAMETER Before
Logs from before the deployment: files, folders or wildcards. All that is in them is normal.

.PARAMETER After
Logs from after it.

.EXAMPLE
./examples/Compare-Deploy.ps1 ./good.log ./shop.log
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string[]] $Before,
    [Parameter(Mandatory)] [string[]] $After
)

$incidents = @(Find-AceIncident $After -Baseline $Before -ErrorAction Stop)
$incidents
exit ($incidents ? 1 : 0)
