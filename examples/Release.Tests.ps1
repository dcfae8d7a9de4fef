<#
.SYNOPSIS
A Pester test that fails a release whose metrics are strange beside those of earlier, good releases.

.PARAMETER BaselinePath
A detector that has learned at least 20 good runs:
$d = New-AceDetector; Add-AcePoint $d ./good-runs.csv; $d | Export-AceModel ./baseline.ace

.PARAMETER MetricsPath
The release's metrics, with the same fields, in any format that Ace reads.

.EXAMPLE
Invoke-Pester -Container (New-PesterContainer -Path ./examples/Release.Tests.ps1 -Data @{ BaselinePath = './baseline.ace'; MetricsPath = './release.csv' })
#>
#Requires -Modules Ace
param(
    [Parameter(Mandatory)] [string] $BaselinePath,
    [Parameter(Mandatory)] [string] $MetricsPath
)

Describe 'The release' {
    BeforeAll {
        $results = @(Test-AceAnomaly (Import-AceModel $BaselinePath -ErrorAction Stop) $MetricsPath -ErrorAction Stop)
    }

    # With no metrics, or too short a baseline, there would be no anomalies either.
    It 'has metrics that the baseline can judge' {
        $results | Should -Not -BeNullOrEmpty
        $results.Status | Should -Not -Contain 'WarmingUp'
    }

    It 'has no strange metrics' {
        $results.Where({ $_.IsAnomaly }).ForEach('Reason') | Should -BeNullOrEmpty
    }
}
