<#
.SYNOPSIS
Gives the strange moments among Windows performance counters, as they are sampled.

.EXAMPLE
Get-Counter '\Processor(_Total)\% Processor Time', '\Memory\Available MBytes' -Continuous | ./examples/Watch-Counter.ps1
#>
#Requires -Modules Ace
[CmdletBinding()]
param(
    [Parameter(Mandatory, ValueFromPipeline)] [psobject] $SampleSet,
    [string] $HalfLife = '1d'
)

begin {
    $detector = New-AceDetector -HalfLife $HalfLife -TimeProperty Time
}

# One record for each moment, with a field for each counter, so that counters are also judged against one another.
process {
    $moment = [ordered]@{ Time = $SampleSet.Timestamp }
    foreach ($sample in $SampleSet.CounterSamples) {
        $moment[$sample.Path] = $sample.CookedValue
    }

    Test-AceAnomaly $detector -InputObject ([pscustomobject]$moment) -Learn | Where-Object IsAnomaly
}
