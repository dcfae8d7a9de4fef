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

# Ace takes sample sets as they are. A record of your own, as here, lets you rename counters or add fields.
process {
    $moment = [ordered]@{ Time = $SampleSet.Timestamp }
    foreach ($sample in $SampleSet.CounterSamples) {
        # Statuses above 1 mean that the value is not valid.
        $moment[$sample.Path] = $sample.Status -gt 1 ? $null : $sample.CookedValue
    }

    Test-AceAnomaly $detector -InputObject $moment -Learn | Where-Object IsAnomaly
}
