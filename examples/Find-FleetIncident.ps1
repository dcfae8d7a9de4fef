#Requires -Version 7.4
<#
.SYNOPSIS
Has each host check its own logs, and folds what they tell. Only incidents travel.

.DESCRIPTION
The hosts need PowerShell 7.4 or later as an SSH subsystem, and Ace. A host that fails is an error, and the others go on.

.PARAMETER Connection
A host name, or a hashtable as for New-PSSession -SSHConnection: HostName, and UserName, Port, KeyFilePath or Options.

.PARAMETER Path
The logs on each host.

.PARAMETER StatePath
Where each host keeps its state.

.PARAMETER Module
Ace's name or path on the hosts.

.PARAMETER ThrottleLimit
How many hosts work at once.

.EXAMPLE
./examples/Find-FleetIncident.ps1 web1, web2, web3 -Path /var/log/shop
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory, Position = 0)] [object[]] $Connection,
    [Parameter(Mandatory)] [string[]] $Path,
    [string] $StatePath = '~/fleet.ace',
    [string] $Module = 'Ace',
    [ValidateRange(1, 1024)] [int] $ThrottleLimit = 32
)

$visit = {
    $target = $_ -is [Collections.IDictionary] ? @{} + $_ : @{ HostName = "$_" }
    $name = $target.Port ? "$($target.HostName):$($target.Port)" : $target.HostName

    # An unattended run must fail at a password prompt or a silent host, and not wait.
    $target.Options = $target.Options ? @{} + $target.Options : @{}
    $target.Options.BatchMode ??= 'yes'
    $target.ConnectingTimeout ??= 60000
    try {
        # A plain ssh goes first. It says why a host is out of reach, and PowerShell can crash when its own ssh ends at once.
        $options = $target.Options.Keys.ForEach({ "-o$_=$($target.Options[$_])" })
        $flags = @{ p = $target.Port; l = $target.UserName; i = $target.KeyFilePath }.GetEnumerator().Where({ $_.Value }).ForEach({ "-$($_.Key)$($_.Value)" })
        $said = ssh -n -o ConnectTimeout=30 @options @flags '--' $target.HostName exit 2>&1
        if ($LASTEXITCODE) {
            throw "$said"
        }

        $told = Invoke-Command @target -ArgumentList $using:Module, $using:Path, $using:StatePath -ErrorAction SilentlyContinue -ErrorVariable problems {
            param([string] $Module, [string[]] $Logs, [string] $State)
            Import-Module $Module -ErrorAction Stop
            Find-AceIncident $Logs -StatePath $State -InformationAction Ignore -ProgressAction SilentlyContinue
        }
    }
    catch {
        $problems = $_
    }

    foreach ($incident in $told) {
        $incident | Add-Member PSComputerName $name -Force -PassThru
    }

    foreach ($problem in $problems) {
        "${name}: $("$problem".Trim() -replace '[\p{Cc}\p{Cf}]', ' ')"
    }
}

# Trouble with a host comes back as text, and is told afterwards: -ErrorVariable misses what is written during a parallel block.
$failures = [Collections.Generic.List[string]]::new()
$Connection | ForEach-Object -Parallel $visit -ThrottleLimit $ThrottleLimit |
    ForEach-Object { if ($_ -is [string]) { $failures.Add($_) } else { $_ } } |
    Merge-AceIncident

foreach ($failure in $failures) {
    $PSCmdlet.WriteError([Management.Automation.ErrorRecord]::new([Exception]::new($failure), 'HostFailed', 'ConnectionError', $null))
}
