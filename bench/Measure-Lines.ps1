#Requires -Version 7.4
<#
.SYNOPSIS
Times Find-HeavyEntity on a million log lines beside masking digits and grouping, and watches its memory.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath
)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../Ace.psd1')
. (Join-Path $PSScriptRoot 'Common.ps1')

$messages = [string[]](Get-ChildItem (Join-Path $DataPath 'loghub/*.csv') | Import-Csv).Content
$random = [Random]::new(1)
$lines = [string[]]$(foreach ($i in 1..1000000) { "2026-03-02 10:00:00.$i " + $messages[$random.Next($messages.Count)] })

Write-Heading 'A million lines drawn from eight systems'
$seconds = Measure-InTurns -Rounds 3 -Jobs @{
    Find  = { $null = $lines | Find-HeavyEntity }
    Group = { $null = $lines -replace '\d+', '#' | Group-Object -NoElement }
}
$ratio = $seconds.Group / $seconds.Find
Write-Target 'Find-HeavyEntity' ('{0:0.0} times' -f $ratio) ('{0:0.0} s; -replace and Group-Object {1:0.0}' -f $seconds.Find, $seconds.Group) 3 ($ratio -ge 3)

$tracker = New-HeavyEntityTracker
$held = foreach ($count in 100000, 1000000) {
    [ArraySegment[string]]::new($lines, $tracker.PointCount, $count - $tracker.PointCount) | Add-HeavyEntityPoint $tracker
    $tracker.SizeInBytes / 1KB
}
Write-Target 'memory at a million, to that at 100,000' ('{0:0.00} times' -f ($held[1] / $held[0])) ('{0:0} KiB; {1:0}' -f $held[1], $held[0]) 1.2 ($held[1] -le 1.2 * $held[0])

exit $script:Shortfalls
