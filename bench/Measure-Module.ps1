#Requires -Version 7.4
<#
.SYNOPSIS
Times an import and a first small search beside the start of pwsh, and a report of a million results beside finding them.
#>
[CmdletBinding()]
param(
    [string] $DataPath
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$manifest = Join-Path $PSScriptRoot '../Ace.psd1'
Import-Module $manifest
. (Join-Path $PSScriptRoot 'Common.ps1')

# PowerShell keeps one start profile for all scripts, so in one cache a job would gain or lose by the job before it. Windows
# has no setting for the cache.
function Invoke-WithOwnCache([string] $Name, [string] $Command) {
    $before = $env:XDG_CACHE_HOME
    try {
        $env:XDG_CACHE_HOME = "$folder/$Name"
        Invoke-NewPwsh $Command
    }
    finally {
        $env:XDG_CACHE_HOME = $before
    }
}

$folder = Join-Path ([IO.Path]::GetTempPath()) (New-Guid)
& (Join-Path $PSScriptRoot '../examples/Save-SampleFile.ps1') $folder
try {
    $lines = Get-Content "$folder/requests.csv"
    Set-Content "$folder/small.csv" $lines[0..300]
    [IO.File]::WriteAllLines("$folder/large.csv", [string[]](@($lines[0]) + ($lines[1..5000] * 200)))
    New-ModuleManifest "$folder/Empty.psd1"

    $release = Get-ReleaseManifest
    Write-Heading 'The module'
    $find = "`$null = Find-AceAnomaly '$folder/small.csv'"
    $seconds = Measure-InTurns -Rounds 41 -Jobs @{
        Start      = { Invoke-WithOwnCache Start '$null = 1' }
        Empty      = { Invoke-WithOwnCache Empty "Import-Module '$folder/Empty.psd1'" }
        Import     = { Invoke-WithOwnCache Import "Import-Module '$manifest'" }
        Search     = { Invoke-WithOwnCache Search "Import-Module '$manifest'; $find" }
        Before     = { Invoke-WithOwnCache Before "Import-Module '$release'; $find" }

        # A script's very first run has none of Ace's profiles, which are kept for each command line.
        Unprofiled = { Invoke-WithOwnCache Unprofiled "Import-Module '$manifest'; $find # $(New-Guid)" }
    }
    $empty, $import, $search, $before = 'Empty', 'Import', 'Search', 'Before' | ForEach-Object { $seconds[$_] / $seconds.Start - 1 }
    Write-Line 'the import alone' ('adds {0:0.00}' -f $import) ('an empty module adds {0:0.00}' -f $empty)
    Write-Target 'and a search of 300 records' ('adds {0:0.00}' -f $search) ('pwsh starts in {0:0.00} s' -f $seconds.Start) 0.5 ($search -le 0.5)
    Write-Line 'the same in the last release' ('adds {0:0.00}' -f $before) ''
    Write-Line 'the same with no start profile' ('adds {0:0.00}' -f ($seconds.Unprofiled / $seconds.Start - 1)) ''

    $seconds = Measure-InTurns -Rounds 3 -Jobs @{
        Find   = { Find-AceAnomaly "$folder/large.csv" -All | Out-Null }
        Report = { Find-AceAnomaly "$folder/large.csv" -All | Export-AceReport "$folder/report.html" }
    }
    Write-Line 'a million results, found and reported' ('{0:0.0} s, {1:N0} KiB' -f $seconds.Report, ((Get-Item "$folder/report.html").Length / 1KB)) ('found alone {0:0.0} s' -f $seconds.Find)
}
finally {
    Remove-Item -LiteralPath $folder -Recurse
}

exit $script:Shortfalls
