#Requires -Version 7.4
<#
.SYNOPSIS
Times Find-AceAnomaly on kdd99.csv beside Import-Csv alone, and again on larger files. Times Import-AceLog too.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$manifest = Join-Path $PSScriptRoot '../Ace.psd1'
Import-Module $manifest
. (Join-Path $PSScriptRoot 'Common.ps1')

# Peak memory belongs to a process, so each run gets its own. It also shows what a scheduled script pays.
function Measure-Fresh([string] $Command, [string] $Csv) {
    $runs = foreach ($round in 1..3) {
        Start-Job -ArgumentList $manifest, $Command, $Csv {
            param([string] $Manifest, [string] $Command, [string] $Csv)
            $ProgressPreference = 'SilentlyContinue'
            Import-Module $Manifest
            [pscustomobject]@{ Seconds = (Measure-Command ([scriptblock]::Create($Command))).TotalSeconds; Peak = (Get-Process -Id $PID).PeakWorkingSet64 / 1MB }
        } | Receive-Job -Wait -AutoRemoveJob
    }

    @{ Seconds = ($runs.Seconds | Sort-Object)[1]; Peak = ($runs.Peak | Sort-Object)[1] }
}

function Write-Repeated([string] $Csv, [int] $Times, [string] $Target) {
    $bytes = [IO.File]::ReadAllBytes($Csv)
    $body = [Array]::IndexOf($bytes, [byte]10) + 1
    $file = [IO.File]::Create($Target)
    $file.Write($bytes, 0, $body)
    1..$Times | ForEach-Object { $file.Write($bytes, $body, $bytes.Length - $body) }
    $file.Dispose()
}

function Measure-Repeated([string] $Command, [string] $Csv, [int] $Times) {
    $repeated = "$Csv.$Times.csv"
    try {
        Write-Repeated $Csv $Times $repeated
        Measure-Fresh $Command $repeated
    }
    finally {
        Remove-Item -LiteralPath $repeated -ErrorAction Ignore
    }
}

# Each command has a new process, so that neither pays for the other's garbage. They take seven turns.
function Measure-Importing([string] $Csv) {
    $runs = @{ 'Import-AceLog' = @(); 'Import-Csv' = @() }
    foreach ($command in @('Import-AceLog', 'Import-Csv') * 7) {
        $call = "(Measure-Command { $command '$Csv' | Out-Null }).TotalSeconds"
        $runs[$command] += , [double[]](Invoke-NewPwsh "`$ProgressPreference = 'Ignore'; Import-Module '$manifest'; $call; $call; $call")
    }

    foreach ($case in @('first', 0), @('third', 2)) {
        $name, $index = $case
        $ace = Get-Median ($runs['Import-AceLog'] | ForEach-Object { $_[$index] })
        $peer = Get-Median ($runs['Import-Csv'] | ForEach-Object { $_[$index] })
        Write-Target "Import-AceLog, $name call" ('{0:0.0} times' -f ($peer / $ace)) ('{0:0.00} s; Import-Csv {1:0.00}' -f $ace, $peer) 1.5 ($peer -ge 1.5 * $ace)
    }
}

Use-Unpacked (Join-Path $DataPath 'network/kdd99.csv.gz') {
    param([string] $Csv)
    $find = 'Find-AceAnomaly $Csv -ExcludeProperty label -Top 10'
    $import = 'Import-Csv $Csv | Out-Null'
    Write-Heading 'Find-AceAnomaly on kdd99.csv, file to ranked result'
    $seconds = Measure-InTurns -Rounds 5 -Jobs @{ Find = [scriptblock]::Create($find); Import = [scriptblock]::Create($import) }
    $ratio = $seconds.Import / $seconds.Find
    Write-Target 'speed' ('{0:0.0} times' -f $ratio) ('{0:0.00} s; Import-Csv alone {1:0.00}' -f $seconds.Find, $seconds.Import) 3 ($ratio -ge 3)

    $once, $imported = (Measure-Fresh $find $Csv), (Measure-Fresh $import $Csv)
    Write-Line 'speed, first call in a new pwsh' ('{0:0.0} times' -f ($imported.Seconds / $once.Seconds)) ('{0:0.00} s; Import-Csv alone {1:0.00}' -f $once.Seconds, $imported.Seconds)
    $tenfold = Measure-Repeated $find $Csv 10
    foreach ($case in @('Seconds', 'time', 's', 12), @('Peak', 'peak memory', 'MiB', 1.2)) {
        $key, $name, $unit, $target = $case
        $ratio = $tenfold[$key] / $once[$key]
        Write-Target "$name on ten times the file" ('{0:0.00} times' -f $ratio) ('{0:0.0} {2}; the file once {1:0.0}' -f $tenfold[$key], $once[$key], $unit) $target ($ratio -le $target)
    }

    # The file once is within the budget for encoded records, and twice is past it.
    $twofold = Measure-Repeated $find $Csv 2
    $twentyfold = Measure-Repeated $find $Csv 20
    $ratio = $twentyfold.Peak / $twofold.Peak
    Write-Target 'peak memory, twenty times beside twice' ('{0:0.00} times' -f $ratio) ('{0:0.0} MiB; twice {1:0.0}' -f $twentyfold.Peak, $twofold.Peak) 1.2 ($ratio -le 1.2)

    Write-Heading 'kdd99.csv into objects'
    Measure-Importing $Csv
}

exit $script:Shortfalls
