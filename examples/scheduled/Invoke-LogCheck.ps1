<#
.SYNOPSIS
Judges what is new in some logs since the last run. It exits with 0 if all is normal, 1 for anomalies, and 2 if it could not check.

.PARAMETER Folder
Where the state is kept between runs. Each run that finds anomalies leaves a report there.

.EXAMPLE
pwsh -NoProfile -File ./examples/scheduled/Invoke-LogCheck.ps1 -Path '/var/log/nginx/access*.log' -Folder ./checks
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Folder
)

$ErrorActionPreference = 'Stop'
try {
    # Not #Requires, whose failure would exit with 1.
    Import-Module Ace
    $Folder = (New-Item $Folder -ItemType Directory -Force).FullName

    # A bad line must not stop every run from now on, so errors are gathered and weighed afterwards.
    $found = @(Find-AceAnomaly $Path -StatePath (Join-Path $Folder 'state.ace') -HalfLife 1000000 -ErrorAction Continue -ErrorVariable problems)
    if ($found) {
        $found | Select-Object -First 20 | Out-Host
        $report = $found | Export-AceReport (Join-Path $Folder "$(Get-Date -Format FileDateTimeUniversal).html") -Title $Path -PassThru
        "Anomalies: $($found.Count). See $report"
        exit 1
    }

    exit ($problems ? 2 : 0)
}
catch {
    Write-Error $_ -ErrorAction Continue
    exit 2
}
