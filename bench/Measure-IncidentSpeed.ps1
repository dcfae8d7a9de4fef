#Requires -Version 7.4
<#
.SYNOPSIS
Times Find-AceIncident beside Select-String, watches its memory, and times a scheduled run that has nothing new.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath
)

$ErrorActionPreference = 'Stop'
$manifest = Join-Path $PSScriptRoot '../Ace.psd1'
Import-Module $manifest
. (Join-Path $PSScriptRoot 'Common.ps1')

$folder = [IO.Directory]::CreateTempSubdirectory('ace').FullName
try {
    $lines = [string[]](Import-AceLog (Join-Path $DataPath 'sessions/hdfs.log.gz') -Format Text).Message
    $small = Write-HdfsCopies $lines 9 "$folder/small.log"
    Write-Heading 'Find-AceIncident on a million raw lines of HDFS'
    $seconds = Measure-InTurns -Rounds 5 -Jobs @{
        Ace    = { Find-AceIncident $small 6> $null | Out-Null }
        Search = { Select-String 'error|exception|fail' $small | Out-Null }
    }
    $ratio = $seconds.Ace / $seconds.Search
    Write-Target 'time, to Select-String with three words' ('{0:0.00} times' -f $ratio) ('{0:0.00} s; {1:0.00}' -f $seconds.Ace, $seconds.Search) 3 ($ratio -le 3)

    $large = Write-HdfsCopies $lines 90 "$folder/large.log"
    $peaks = foreach ($path in $small, $large) {
        Start-Job {
            Import-Module $using:manifest
            $null = Find-AceIncident $using:path 6> $null
            (Get-Process -Id $PID).PeakWorkingSet64 / 1MB
        } | Receive-Job -Wait -AutoRemoveJob
    }
    $growth = $peaks[1] / $peaks[0]
    Write-Target 'peak memory at ten times the size' ('{0:0.00} times' -f $growth) ('{0:0} MiB; {1:0}' -f $peaks[1], $peaks[0]) 1.2 ($growth -le 1.2)

    $check = "Import-Module '$manifest'; `$null = Find-AceIncident '$small' -StatePath '$folder/state.ace' 6> `$null"
    Invoke-NewPwsh $check
    $seconds = Measure-InTurns -Rounds 11 -Jobs @{ Check = { Invoke-NewPwsh $check }; Empty = { Invoke-NewPwsh '$null' } }
    $ratio = $seconds.Check / $seconds.Empty
    Write-Target 'a run with nothing new, to an empty pwsh' ('{0:0.00} times' -f $ratio) ('{0:0.00} s; {1:0.00}' -f $seconds.Check, $seconds.Empty) 1.6 ($ratio -le 1.6)
}
finally {
    Remove-Item $folder -Recurse
}

exit $script:Shortfalls
