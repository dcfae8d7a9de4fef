#Requires -Version 7.4
<#
.SYNOPSIS
Times the reading of a raw log as whole records beside reading it as bare lines, and watches the memory.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath
)

$ErrorActionPreference = 'Stop'
$manifest = Join-Path $PSScriptRoot '../Ace.psd1'
Import-Module $manifest
. (Join-Path $PSScriptRoot 'Common.ps1')

function Write-Repeated([string[]] $Lines, [int] $Times, [string] $Path) {
    foreach ($turn in 1..$Times) {
        [IO.File]::AppendAllLines($Path, $Lines)
    }

    $Path
}

$folder = [IO.Directory]::CreateTempSubdirectory('ace').FullName
try {
    $lines = [string[]](Import-AceLog (Join-Path $DataPath 'sessions/hdfs.log.gz') -Format Text).Message
    $small = Write-Repeated $lines 9 "$folder/small.log"
    Write-Heading "A million raw lines of HDFS: whole records, to bare lines with -Format Text"
    foreach ($command in 'Import-AceLog', 'Find-AceAnomaly', 'Find-HeavyEntity') {
        $seconds = Measure-InTurns -Rounds 3 -Jobs @{
            Records = { & $command $small 6> $null | Out-Null }
            Lines   = { & $command $small -Format Text 6> $null | Out-Null }
        }
        $ratio = $seconds.Records / $seconds.Lines
        Write-Target $command ('{0:0.00} times' -f $ratio) ('{0:0.00} s; {1:0.00}' -f $seconds.Records, $seconds.Lines) 1.1 ($ratio -le 1.1)
    }

    $large = Write-Repeated $lines 90 "$folder/large.log"
    $peaks = foreach ($path in $small, $large) {
        Start-Job {
            Import-Module $using:manifest
            $null = Find-AceAnomaly $using:path -Top 5
            (Get-Process -Id $PID).PeakWorkingSet64 / 1MB
        } | Receive-Job -Wait -AutoRemoveJob
    }
    $growth = $peaks[1] / $peaks[0]
    Write-Target 'peak memory at ten times the size' ('{0:0.00} times' -f $growth) ('{0:0} MiB; {1:0}' -f $peaks[1], $peaks[0]) 1.2 ($growth -le 1.2)
}
finally {
    Remove-Item $folder -Recurse
}

exit $script:Shortfalls
