#Requires -Version 7.4
<#
.SYNOPSIS
Says which kinds of log line appeared and vanished with a deploy.

.PARAMETER Before
Lines from before the deploy. Without any, synthetic ones stand in for both sides.

.PARAMETER After
Lines from after it.

.EXAMPLE
./Compare-Deploy.ps1 (Get-Content app.log.1) (Get-Content app.log)
#>
[CmdletBinding()]
param(
    [string[]] $Before,
    [string[]] $After
)

if (-not $Before) {
    Write-Information 'The lines are synthetic: the deploy ends the cache warm-ups, and brings a database timeout.' -InformationAction Continue
    $Before = 1..3000 | ForEach-Object { $_ % 10 ? "Request $_ served in $($_ % 90) ms" : "Cache warmed with $_ keys" }
    $After = 1..3000 | ForEach-Object { $_ % 25 ? "Request $_ served in $($_ % 90) ms" : "Timeout after 30 s waiting for database 10.0.0.$($_ % 9)" }
}

$old, $new = (New-HeavyEntityTracker), (New-HeavyEntityTracker)
$Before | Add-HeavyEntityPoint $old
$After | Add-HeavyEntityPoint $new
Compare-HeavyEntity $old $new
