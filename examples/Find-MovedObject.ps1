#Requires -Version 7.4
<#
.SYNOPSIS
Finds which things in a room were moved, and who was there, from synthetic detections. It follows section 4 of the HAC paper.

.DESCRIPTION
A detection has a look and a position. A thing that stays put is dense in both together, and false detections are dense in neither.
When a thing is moved, its new place is dense on a short timescale and not yet on a long one.

Here a sofa and a lamp never move. Ann moves the keys at step 200, and Bob moves the mug at step 400.
#>
[CmdletBinding()]
[OutputType([pscustomobject])]
param(
    [int] $Seed = 1
)

$random = [Random]::new($Seed)
function New-Vector([int] $Length, [double] $Size, [double[]] $Around = @(0) * $Length) {
    , [double[]]$Around.ForEach({ $_ + $Size * ($random.NextDouble() - 0.5) })
}

$things = 'sofa', 'lamp', 'keys', 'mug' | ForEach-Object { @{ Name = $_; Look = New-Vector 8 2; Position = New-Vector 2 10 } }
$moves = @{ 200 = $things[2]; 400 = $things[3] }
$visits = @{ Ann = 190..215; Bob = 385..410; Cyd = 280..320 }

# Name only labels the results: the trackers never compare it.
$settings = @{ Property = 'Look', 'Position'; MinFraction = 0.08 }
$long = New-HeavyEntityTracker @settings -HalfLife 1500
$short = New-HeavyEntityTracker @settings -HalfLife 40
$reported = [Collections.Generic.HashSet[string]]::new()
foreach ($step in 1..500) {
    if ($moves[$step]) {
        $moves[$step].Position = New-Vector 2 10
    }

    $detections = $things.ForEach({ [pscustomobject]@{ Name = $_.Name; Look = New-Vector 8 0.1 $_.Look; Position = New-Vector 2 0.1 $_.Position } })
    $detections += 1, 2 | ForEach-Object { [pscustomobject]@{ Name = 'noise'; Look = New-Vector 8 2; Position = New-Vector 2 10 } }
    $detections | Add-HeavyEntityPoint $long -PassThru | Add-HeavyEntityPoint $short
    if ($step -ge 100 -and $step % 10 -eq 0) {
        Compare-HeavyEntity $long $short | Where-Object { $_.Change -eq 'Appeared' -and $reported.Add($_.Representative.Name) } | ForEach-Object {
            [pscustomobject]@{ Thing = $_.Representative.Name; NoticedAt = $step; Present = @($visits.Keys.Where({ $step - 5 -in $visits[$_] })) }
        }
    }
}
