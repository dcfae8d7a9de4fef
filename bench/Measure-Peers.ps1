#Requires -Version 7.4
<#
.SYNOPSIS
Times Find-AceAnomaly beside polars and IsolationForest, Find-AceIncident beside the tools that search logs, and
Add-AcePoint beside a cmdlet that only reads.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $DataPath
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$manifest = Join-Path $PSScriptRoot '../Ace.psd1'
$peers = Join-Path $PSScriptRoot '../artifacts/peers/bin'
Import-Module $manifest
. (Join-Path $PSScriptRoot 'Common.ps1')
. (Join-Path $PSScriptRoot 'Cores.ps1')

function Measure-File([string] $Csv) {
    $find = "Find-AceAnomaly '$Csv' -ExcludeProperty label -Top 10"

    # The runtime recompiles hot code during the first few calls. The first call has a figure of its own.
    1..3 | ForEach-Object { $null = & ([scriptblock]::Create($find)) }
    $seconds = Get-MediansInTurns -Rounds 5 -Jobs @{
        Warm  = { (Measure-Command ([scriptblock]::Create($find))).TotalSeconds }
        First = { Measure-FirstCall $manifest $find }
        Peer  = { (-split (& "$peers/python" "$PSScriptRoot/Peers/isolation_forest.py" $Csv) | Measure-Object -Sum).Sum }
    }

    foreach ($case in @('Warm', 'Find-AceAnomaly, kdd99.csv, later calls', 3.5), @('First', 'the same, first call in a new pwsh', 2.5)) {
        $job, $subject, $target = $case
        $ratio = $seconds.Peer / $seconds[$job]
        $reference = '{0:0.00} s; polars and IsolationForest {1:0.00}' -f $seconds[$job], $seconds.Peer
        Write-Target $subject ('{0:0.0} times' -f $ratio) $reference $target ($ratio -ge $target)
    }

    Measure-Cores 'Find-AceAnomaly' $manifest $find
}

# The others do less: two find three words, and lnav indexes the lines by time and level.
function Measure-RawLines([string] $Folder) {
    $lines = [string[]](Import-AceLog (Join-Path $DataPath 'sessions/hdfs.log.gz') -Format Text).Message
    $log = Write-HdfsCopies $lines 9 "$Folder/hdfs.log"
    $words = 'error|exception|fail'
    1..3 | ForEach-Object { Find-AceIncident $log 6> $null | Out-Null; Select-String $words $log | Out-Null }
    $seconds = Measure-InTurns -Rounds 7 -Jobs @{
        Ace             = { Find-AceIncident $log 6> $null | Out-Null }
        'Select-String' = { Select-String $words $log | Out-Null }
        ripgrep         = { & "$peers/rg" --ignore-case --count $words $log | Out-Null }

        # lnav keeps its settings in the home folder.
        lnav            = { env "HOME=$Folder" "$peers/lnav" -n -q $log | Out-Null }
    }

    foreach ($peer in 'Select-String', 'lnav', 'ripgrep') {
        $reference = '{0:0.00} s; {1} {2:0.00}' -f $seconds.Ace, $peer, $seconds[$peer]
        $ratio = $seconds[$peer] / $seconds.Ace
        $line = 'Find-AceIncident, a million raw lines', ('{0:0.00} times' -f $ratio), $reference
        $peer -eq 'Select-String' ? (Write-Target @line 1 ($ratio -ge 1)) : (Write-Line @line)
    }

    Measure-Cores 'Find-AceIncident' $manifest "Find-AceIncident '$log'"
}

# From the packages' records, because this build of lnav names only its commit.
function Write-Versions {
    $packages = Get-ChildItem "$peers/../conda-meta/*.json" | ForEach-Object { Get-Content $_ -Raw | ConvertFrom-Json -AsHashtable }
    $versions = $packages | Where-Object name -In 'polars', 'scikit-learn', 'lnav', 'ripgrep' | ForEach-Object { "$($_.name) $($_.version)" }
    "$($versions -join ', '), PowerShell $($PSVersionTable.PSVersion)"
}

function Measure-Pipeline([string] $Csv) {
    $type = Add-Type -PassThru '
        using System.Management.Automation;
        [Cmdlet("Invoke", "Nothing")]
        public class InvokeNothing : PSCmdlet { [Parameter(ValueFromPipeline = true)] public PSObject InputObject { get; set; } }
        [Cmdlet("Read", "Fields")]
        public class ReadFields : InvokeNothing
        {
            [Parameter] public string[] Name { get; set; }
            protected override void ProcessRecord() { foreach (string name in Name) { _ = InputObject.Properties[name].Value; } }
        }'
    Import-Module -Assembly $type[0].Assembly
    $fields = 1..9 | ForEach-Object { "f$_" }
    $rows = Import-Csv $Csv
    $seconds = Measure-InTurns -Rounds 31 -Jobs @{
        Nothing = { $rows | Invoke-Nothing }
        Read    = { $rows | Read-Fields -Name $fields }
        Add     = { $rows | Add-AcePoint (New-AceDetector -Property $fields) }
    }

    $ratio = $seconds.Add / $seconds.Read
    $reference = '{0:0.00} us a record; only reading them {1:0.00}' -f (1e6 * $seconds.Add / $rows.Count), (1e6 * $seconds.Read / $rows.Count)
    Write-Target 'Add-AcePoint, nine fields' ('{0:0.00} times the time' -f $ratio) $reference 1.5 ($ratio -le 1.5)
    Write-Line 'a cmdlet that does nothing' ('{0:0.00} times the time' -f ($seconds.Nothing / $seconds.Read)) ''
}

Write-Heading 'In PowerShell, beside the peers'
Use-Unpacked (Join-Path $DataPath 'papers/statlog-shuttle.csv.gz') ${function:Measure-Pipeline}
if (-not (Test-Path "$peers/python")) {
    "Skipped the other programs. Run the benchmark 'peers' by name, which installs them."
    exit $script:Shortfalls
}

Write-Versions
Use-Unpacked (Join-Path $DataPath 'network/kdd99.csv.gz') ${function:Measure-File}
$folder = [IO.Directory]::CreateTempSubdirectory('ace').FullName
try {
    Measure-RawLines $folder
}
finally {
    Remove-Item $folder -Recurse -Force
}

exit $script:Shortfalls
