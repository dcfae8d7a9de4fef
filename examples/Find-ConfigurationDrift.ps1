#Requires -Version 7.4
<#
.SYNOPSIS
Says which servers' package lists differ from the usual one, and by how many packages.

.DESCRIPTION
Each server needs to send only the short text of its sketch:

    dpkg-query -W | Get-OddSketch -Mode Direct -Name (hostname) | Export-Csv sketch.csv

.PARAMETER Sketch
Records with Name and Text, as Get-OddSketch gives them or Import-Csv reads them back. Without any, 500 synthetic servers stand in.

.EXAMPLE
./Find-ConfigurationDrift.ps1 (Import-Csv ./sketches/*.csv)
#>
[CmdletBinding()]
[OutputType([pscustomobject])]
param(
    [psobject[]] $Sketch
)

if (-not $Sketch) {
    Write-Information 'The servers are synthetic: web7 lacks 3 packages, web42 has 12 in another version, and web300 is another system.' -InformationAction Continue
    $standard = 1..800 | ForEach-Object { "package$_ 1.0" }
    $drifted = @{ 7 = $standard[3..799]; 42 = ($standard[0..11] -replace '1\.0', '1.1') + $standard[12..799]; 300 = $standard -replace '1\.0', '2.0' }
    $Sketch = 1..500 | ForEach-Object { Get-OddSketch -InputObject ($drifted[$_] ?? $standard) -Mode Direct -Name "web$_" }
}

$usual = ($Sketch | Group-Object Text -CaseSensitive | Sort-Object Count -Descending -Top 1).Name
$Sketch | Where-Object Text -CNE $usual | ForEach-Object {
    $comparison = Compare-OddSketch $usual $_.Text
    [pscustomobject]@{ Server = $_.Name; LinesDiffering = $comparison.DifferenceSize ?? $comparison.MinDifference; OrMore = $comparison.IsSaturated }
} | Sort-Object LinesDiffering -Descending
