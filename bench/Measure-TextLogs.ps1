#Requires -Version 7.4
<#
.SYNOPSIS
Times the reading of raw logs beside the last release, which read them as bare lines, and watches the memory.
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
    $logs = [ordered]@{ 'HDFS' = $small }
    foreach ($name in 'log4net-abp-Logs.txt', 'python-cloud-init.log', 'nginx-error.log', 'klog-kube-state-metrics.log', 'elb-classic-AWSLogs.log') {
        $sample = [IO.File]::ReadAllLines((Join-Path $DataPath "formats/$name"))
        $logs[$name.Split('-')[0]] = Write-Repeated $sample (300000 / $sample.Count) "$folder/$name"
    }

    $release = Get-ReleaseManifest
    foreach ($command in 'Import-AceLog', 'Find-AceAnomaly') {
        Write-Heading "$command on raw logs, in a new pwsh: its time beside the last release's"
        foreach ($name in $logs.Keys) {
            $call = "$command '$($logs[$name])' -WarningAction Ignore 6> `$null | Out-Null"
            $seconds = Get-MediansInTurns -Rounds 7 -Jobs @{
                Now     = { Measure-FirstCall $manifest $call }
                Release = { Measure-FirstCall $release $call }
            }
            $ratio = $seconds.Now / $seconds.Release
            $figures = ('{0:0.00} times' -f $ratio), ('{0:0.00} s; {1:0.00}' -f $seconds.Now, $seconds.Release)

            # A search judges several fields where the release had one, so it may take a little longer.
            $limit = $command -eq 'Import-AceLog' ? 1 : 1.1
            Write-Target $name @figures $limit ($ratio -le $limit)
        }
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
