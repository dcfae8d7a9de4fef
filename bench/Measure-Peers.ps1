#Requires -Version 7.4
<#
.SYNOPSIS
Times Find-AceAnomaly beside pandas and IsolationForest, and Add-AcePoint beside a cmdlet that does nothing.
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

function Measure-File([string] $Csv) {
    $find = "Find-AceAnomaly '$Csv' -ExcludeProperty label -Top 10"

    # The runtime recompiles hot code during the first few calls. The first call has a figure of its own.
    1..3 | ForEach-Object { $null = & ([scriptblock]::Create($find)) }
    $seconds = Get-MediansInTurns -Rounds 5 -Jobs @{
        Warm  = { (Measure-Command ([scriptblock]::Create($find))).TotalSeconds }
        First = { [double](Invoke-NewPwsh "`$ProgressPreference = 'Ignore'; Import-Module '$manifest'; (Measure-Command { $find }).TotalSeconds") }
        Peer  = { (-split (/usr/bin/python3 "$PSScriptRoot/Peers/isolation_forest.py" $Csv) | Measure-Object -Sum).Sum }
    }

    foreach ($case in @('Warm', 'Find-AceAnomaly, kdd99.csv, later calls'), @('First', 'the same, first call in a new pwsh')) {
        $job, $subject = $case
        $ratio = $seconds.Peer / $seconds[$job]
        Write-Target $subject ('{0:0.0} times' -f $ratio) ('{0:0.00} s; pandas and IsolationForest {1:0.00}' -f $seconds[$job], $seconds.Peer) 8 ($ratio -ge 8)
    }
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

    $ratio = $seconds.Add / $seconds.Nothing
    $reference = '{0:0.00} us a record; doing nothing {1:0.00}' -f (1e6 * $seconds.Add / $rows.Count), (1e6 * $seconds.Nothing / $rows.Count)
    Write-Target 'Add-AcePoint, nine fields' ('{0:0.00} times the time' -f $ratio) $reference 2 ($ratio -le 2)
    Write-Line 'a cmdlet that only reads the nine' ('{0:0.00} times the time' -f ($seconds.Read / $seconds.Nothing)) ''
}

Write-Heading 'In PowerShell, beside the peers'
Use-Unpacked (Join-Path $DataPath 'papers/statlog-shuttle.csv.gz') ${function:Measure-Pipeline}
if ((Test-Path /usr/lib/python3/dist-packages/sklearn, /usr/lib/python3/dist-packages/pandas) -notcontains $false) {
    Use-Unpacked (Join-Path $DataPath 'network/kdd99.csv.gz') ${function:Measure-File}
}
else {
    "Skipped pandas and IsolationForest. Run the benchmark 'peers' by name, which installs them."
}

exit $script:Shortfalls
