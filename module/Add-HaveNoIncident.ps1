<#
.SYNOPSIS
Adds Should -HaveNoIncident to Pester. Importing Ace runs this if Pester is loaded by then.
#>
[CmdletBinding()]
param()

$test = {
    param(
        [object] $ActualValue,
        [switch] $Negate,
        [string] $Because,
        [string[]] $Baseline,
        [string] $Session,
        [string[]] $Ignore,
        [string[]] $IgnorePath,
        [Nullable[int]] $MinSeverity,
        [Management.Automation.SessionState] $CallerSessionState
    )

    $settings = @{ ErrorAction = 'Stop'; InformationAction = 'SilentlyContinue'; InformationVariable = 'notes' }
    foreach ($name in 'Baseline', 'Session', 'Ignore', 'IgnorePath', 'MinSeverity') {
        if ($PSBoundParameters.ContainsKey($name)) {
            $settings[$name] = $PSBoundParameters[$name]
        }
    }

    # One string is always a path, so that a misspelt one fails the test and is not searched as a line.
    $given = @($ActualValue)
    $arePaths = $given[0] -is [string] -and $given[0] -and ($given.Count -eq 1 -or (Test-Path $given[0] -ErrorAction Ignore))
    $incidents = @($arePaths ? (Ace\Find-AceIncident -Path $given @settings) : ($given | Ace\Find-AceIncident @settings))
    if (-not $incidents -and "$notes" -notlike 'No incidents*') {
        throw 'Should -HaveNoIncident was given no records, so it cannot tell.'
    }

    $reason = $Because ? ", because $($Because -replace '^because ')," : ','
    $table = ($incidents | Out-String -Width 140).TrimEnd()
    [pscustomobject]@{
        Succeeded      = $Negate -eq ($incidents.Count -gt 0)
        FailureMessage = $Negate ? "Expected an incident$reason but found none." : "Expected no incident$reason but found $($incidents.Count):`n$table"
    }
}

if ('HaveNoIncident' -notin (Pester\Get-ShouldOperator).Name) {
    Pester\Add-ShouldOperator -Name HaveNoIncident -Test $test -SupportsArrayInput
}
