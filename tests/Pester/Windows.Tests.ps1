BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    Add-Type -Path $PSScriptRoot/WindowsShapes.cs
    $root = (Resolve-Path "$PSScriptRoot/../..").Path
    $random = [Random]::new(1)
    $start = [datetime]'2026-03-02'
}

Describe 'Events' {
    BeforeAll {
        $events = 0..2299 | ForEach-Object {
            [AceTests.EventLogRecord]::new(4624, $start.AddMinutes($_), @(('ann', 'bo')[$random.Next(2)], [uint32]($_ -eq 2277 ? 10 : 3)))
        }
    }

    It 'gives its details to -Property <_>' -ForEach 'Properties[*].Value', 'Properties[?].Value', 'Prop*[1].*' {
        ($events | Find-AceAnomaly -Property $_).Causes[0].Field | Should -Be 'Properties[1].Value'
        ($events | Test-AceAnomaly (New-AceDetector -Property $_) -Learn -AnomalyOnly).Index | Should -Be 2277
    }
}

Describe 'Performance counters' {
    BeforeAll {
        $cpu, $memory = '\\web1\processor(_total)\% processor time', '\\web1\process(w3wp.exe)\working set'
        $sets = 0..2299 | ForEach-Object {
            [AceTests.PerformanceCounterSampleSet]@{
                Timestamp      = $start.AddSeconds($_)
                CounterSamples = @(
                    [AceTests.PerformanceCounterSample]@{ Path = $cpu; CookedValue = $_ -eq 2250 ? 100 : 2 + 2 * $random.NextDouble() }
                    [AceTests.PerformanceCounterSample]@{ Path = $memory; CookedValue = $_ -eq 2260 ? 0 : 4000 + $random.Next(99); Status = $_ -eq 2260 ? 0x800007D1u : $_ % 2 }
                )
            }
        }
    }

    It 'has a field for each counter, and a gap where the status is bad, <Way>' -ForEach @(
        @{ Way = 'in a search'; Run = { $sets | Find-AceAnomaly } }
        @{ Way = 'in a stream'; Run = { $sets | Test-AceAnomaly (New-AceDetector) -Learn -AnomalyOnly } }
        @{ Way = 'from another host'; Run = { $sets | ForEach-Object { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($_, 3)) } | Find-AceAnomaly } }
    ) {
        $found = & $Run
        ($found | Where-Object Index -EQ 2250).Reason | Should -BeLike "$cpu 100, usually 2*"
        ($found | Where-Object Index -EQ 2260).Reason | Should -BeLike "$memory missing*"
    }

    It 'falls back on the readings where serialising has flattened the samples' {
        $flat = $sets | ForEach-Object { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($_, 1)) }
        ($flat | Find-AceAnomaly | Where-Object Index -EQ 2250).Reason | Should -BeLike "$cpu 100, usually 2*"
    }

    It 'has a gap in a single sample too' {
        ($sets.CounterSamples | Where-Object Path -EQ $memory | Find-AceAnomaly -Top 1).Reason | Should -BeLike 'CookedValue missing*'
    }
}

Describe 'ConstrainedLanguage mode' {
    It 'imports without an error, and shows every view' {
        & "$root/examples/Save-SampleFile.ps1" $TestDrive
        $commands = @(
            "`$ExecutionContext.SessionState.LanguageMode = 'ConstrainedLanguage'"
            "Import-Module '$root/Ace.psd1'; Import-Module '$root/Ace.psd1' -Force; Set-Location '$TestDrive'"
            "`$d = New-AceDetector; Add-AcePoint `$d requests.csv; `$found = Find-AceAnomaly requests.csv"
            "`$found, `$found[0].Causes, `$d, `$d.Fields, (Import-AceLog app.log)[0], (Find-HeavyEntity app.log), (Get-OddSketch -Text 'a b') | % { `$_ | Out-String -Width 200 }"
            "'errors: ' + `$Error.Count"
        )
        $program, $arguments = Get-PwshCommand
        $printed = & $program $arguments -NoProfile -Command ($commands -join "`n") 2>&1 | Out-String -Width 200
        'Ms 9000, usually', 'requests.csv:1202>', 'Message : 2026', 'HashFamily +: Grid', 'errors: 0' | ForEach-Object { $printed | Should -Match $_ }
    }
}

Describe 'The scheduled task' {
    BeforeAll {
        function New-ScheduledTaskAction($Execute, $Argument, $WorkingDirectory) { $Argument }
        function New-ScheduledTaskTrigger([switch] $Once, $At, $RepetitionInterval) { $RepetitionInterval }
        function New-ScheduledTaskPrincipal($UserId, $LogonType) { "$UserId $LogonType" }
        function Register-ScheduledTask($TaskName, $Action, $Trigger, $Principal, $User, $Password) { "$Principal$User $Password".Trim() }
        $register = "$root/examples/scheduled/Register-LogCheck.ps1"
        $share = @{ Path = '\\web1\logs\*.log'; Folder = 'C:\AceCheck' }
    }

    It 'refuses a share that it could not reach' {
        { & $register @share } | Should -Throw '*-Credential or -ServiceAccount*'
    }

    It 'logs on in a way that reaches a share' {
        & $register @share -Credential ([pscredential]::new('CORP\ann', (ConvertTo-SecureString 'made up' -AsPlainText))) | Should -Be 'CORP\ann made up'
        & $register @share -ServiceAccount 'CORP\ace$' | Should -Be 'CORP\ace$ Password'
        & $register @share -ServiceAccount 'NETWORK SERVICE' | Should -Be 'NETWORK SERVICE ServiceAccount'
    }
}
