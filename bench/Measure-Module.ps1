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

$folder = Join-Path ([IO.Path]::GetTempPath()) (New-Guid)
& (Join-Path $PSScriptRoot '../examples/Save-SampleFile.ps1') $folder
try {
    $lines = Get-Content "$folder/requests.csv"
    Set-Content "$folder/small.csv" $lines[0..300]
    [IO.File]::WriteAllLines("$folder/large.csv", [string[]](@($lines[0]) + ($lines[1..5000] * 200)))
    New-ModuleManifest "$folder/Empty.psd1"

    $release = Get-ReleaseManifest
    Write-Heading 'The module'
    $seconds = Measure-InTurns -Rounds 21 -Jobs @{
        Start  = { Invoke-NewPwsh '$null = 1' }
        Empty  = { Invoke-NewPwsh "Import-Module '$folder/Empty.psd1'" }
        Import = { Invoke-NewPwsh "Import-Module '$manifest'" }
        Search = { Invoke-NewPwsh "Import-Module '$manifest'; `$null = Find-AceAnomaly '$folder/small.csv'" }
        Before = { Invoke-NewPwsh "Import-Module '$release'; `$null = Find-AceAnomaly '$folder/small.csv'" }
    }
    $empty, $import, $search, $before = 'Empty', 'Import', 'Search', 'Before' | ForEach-Object { $seconds[$_] / $seconds.Start - 1 }
    Write-Line 'the import alone' ('adds {0:0.00}' -f $import) ('an empty module adds {0:0.00}' -f $empty)
    Write-Target 'and a search of 300 records' ('adds {0:0.00}' -f $search) ('pwsh starts in {0:0.00} s' -f $seconds.Start) 0.5 ($search -le 0.5)
    Write-Line 'the same in the last release' ('adds {0:0.00}' -f $before) ''

    # Ace keeps its start profiles where PowerShell keeps its own. A script's very first run has none.
    $cache = [Management.Automation.Platform].GetField('CacheDirectory', 'NonPublic, Static').GetValue($null)
    $seconds = Measure-InTurns -Rounds 11 -Jobs @{
        Start  = { Invoke-NewPwsh '$null = 1' }
        Search = {
            Remove-Item "$cache/AceStartProfile-*"
            Invoke-NewPwsh "Import-Module '$manifest'; `$null = Find-AceAnomaly '$folder/small.csv'"
        }
    }
    Write-Line 'the same with no start profile' ('adds {0:0.00}' -f ($seconds.Search / $seconds.Start - 1)) ''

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
