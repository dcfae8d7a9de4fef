<#
.SYNOPSIS
Tells the incidents in some logs since the last run. It exits with 1 if one is new or worse, 2 if it could not check, and otherwise 0.

.PARAMETER Path
A file, a folder or a wildcard.

.PARAMETER Folder
Where the state is kept between runs. Each run with news leaves a report there. If it has an ignore.txt, that is used as -IgnorePath.

.PARAMETER Webhook
An address to post alerts to. If the post fails, the next run tells the same incidents again.

.PARAMETER As
What is at that address.

.EXAMPLE
pwsh -NoProfile -File ./examples/scheduled/Invoke-LogCheck.ps1 -Path '/var/log/nginx/*.log' -Folder ./checks
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Path,
    [Parameter(Mandatory)] [string] $Folder,
    [uri] $Webhook,
    [ValidateSet('Alertmanager', 'Slack', 'Teams')] [string] $As = 'Alertmanager'
)

$ErrorActionPreference = 'Stop'
try {
    # Not #Requires, whose failure would exit with 1.
    Import-Module Ace
    $Folder = (New-Item $Folder -ItemType Directory -Force).FullName
    $ignorePath = Join-Path $Folder 'ignore.txt'
    $settings = (Test-Path -LiteralPath $ignorePath) ? @{ IgnorePath = $ignorePath } : @{}
    $told = [Collections.Generic.List[object]]::new()

    # The state stands only when this pipeline ends, so all that must not be lost is done inside it.
    # A bad line must not stop every run from now on, so errors are gathered and weighed afterwards.
    Find-AceIncident $Path -StatePath (Join-Path $Folder 'state.ace') @settings -ErrorAction Continue -ErrorVariable problems |
        ForEach-Object -Process { $told.Add($_) } -End {
            if ($told) {
                $told | Out-Host
                $report = $told | Export-AceReport (Join-Path $Folder "$(Get-Date -Format FileDateTimeUniversal).html") -Title $Path -PassThru
                "See $report"
            }

            if ($told -and $Webhook) {
                $null = Invoke-RestMethod $Webhook -Method Post -ContentType application/json -Body ($told | ConvertTo-AceAlert -As $As)
            }
        }

    if ($told.Where({ $_.State -ne 'Ended' })) {
        exit 1
    }

    exit ($problems ? 2 : 0)
}
catch {
    Write-Error $_ -ErrorAction Continue
    exit 2
}
