BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    $crash = 'FATAL Host: Out of memory'
    $lines = @(New-CalmLines 0 900; New-LogLine 900 $crash; New-CalmLines 901 900)
    $log = "$TestDrive/app.log"
    $lines | Set-Content $log
}

Describe 'A search' {
    It 'gives the same incident for <Name>' -ForEach @(
        @{ Name = 'a file'; Find = { Find-AceIncident $log } }
        @{ Name = 'a piped file'; Find = { Get-Item $log | Find-AceIncident } }
        @{ Name = 'raw lines'; Find = { $lines | Find-AceIncident } }
        @{ Name = 'records'; Find = { Import-AceLog $log | Find-AceIncident } }
        @{ Name = 'objects with other names'; Find = { Import-AceLog $log | Select-Object @{ n = 'ts'; e = { $_.Time.ToString('o') } }, @{ n = 'lvl'; e = 'Level' }, @{ n = 'msg'; e = 'Body' } | Find-AceIncident } }
    ) {
        $found = @(& $Find)
        $found.Title, $found.Kind, $found.Index, $found.Occurrences, $found.State | Should -Be 'Out of memory', 'NewMessage', 900, 1, 'Ended'
        $found.Start.ToString('o') | Should -Be '2026-03-02T08:15:00.0000000Z'
        $found.Id | Should -Be (Find-AceIncident $log).Id
    }

    It 'gives back the very object, from events that come newest first as Windows gives them' {
        $events = 999..0 | ForEach-Object {
            $isBad = $_ -in 700..720
            [pscustomobject]@{ TimeCreated = ([datetime]'2026-03-02').AddSeconds(5 * $_); Id = $isBad ? 7031 : 7036; Level = $isBad ? 2 : 4; ProviderName = 'SCM'; Message = $isBad ? 'Der Dienst wurde unerwartet beendet.' : 'Der Dienst läuft.' }
        }
        $found = $events | Find-AceIncident
        $found.Findings[0].Title, $found.Occurrences | Should -Be 'SCM 7031: Der Dienst wurde unerwartet beendet.', 21
        [object]::ReferenceEquals($found.InputObject, $events[299]) | Should -BeTrue
    }

    It 'reads a file that is newest first again, and tells its bad lines once' {
        $json = 999..0 | ForEach-Object { @{ time = (New-LogLine $_ '').Trim(); level = $_ -eq 600 ? 'fatal' : 'info'; msg = $_ -eq 600 ? 'Worker died' : 'Served' } | ConvertTo-Json -Compress }
        $json[20] = '{"time": oops'
        $json | Set-Content "$TestDrive/back.jsonl"
        $found = Find-AceIncident "$TestDrive/back.jsonl" -ErrorVariable problems -ErrorAction SilentlyContinue -WarningVariable warnings
        $found.LineNumber, $problems.Count, $warnings.Count | Should -Be 400, 1, 0
    }

    It 'folds across files of different formats and zones, in a folder or a zip, led by the first cause' {
        $folder = New-Item "$TestDrive/mixed" -ItemType Directory
        @(New-CalmLines 0 1005; 1005..1030 | ForEach-Object { New-LogLine $_ 'ERROR Web: Upstream gave no answer' }) | Set-Content "$folder/a-web.log"
        0..1030 | ForEach-Object {
            $time = [DateTimeOffset]::new(2026, 3, 2, 10, 0, 0, '02:00').AddSeconds($_).ToString('o')
            @{ time = $time; level = $_ -lt 1000 ? 'info' : 'error'; message = $_ -lt 1000 ? 'Checkpoint done' : 'Cannot write the journal' } | ConvertTo-Json -Compress
        } | Set-Content "$folder/b-db.jsonl"
        Compress-Archive "$folder/*" "$TestDrive/mixed.zip"
        foreach ($path in $folder, "$TestDrive/mixed.zip") {
            $found = @(Find-AceIncident $path -WarningAction Stop)
            $found[0].LineNumber, $found.Count | Should -Be 1001, 1
            $found[0].Findings.Title | Should -Contain 'Upstream gave no answer'
            $found[0].Path | Should -BeLike '*b-db.jsonl'
        }
    }

    It 'goes on past a file that cannot be read' {
        [IO.File]::WriteAllBytes("$TestDrive/cut.log.gz", [byte[]](0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 9, 9, 9))
        $found = Find-AceIncident "$TestDrive/cut.log.gz", $log -ErrorVariable problems -ErrorAction SilentlyContinue
        $found.Title, $problems.Count | Should -Be 'Out of memory', 1
    }

    It 'says that a calm log is calm, and that no records are not' {
        "$(New-CalmLines 0 300 | Find-AceIncident 6>&1)" | Should -BeLike 'No incidents: 300 records were read.*'
        "$(@() | Find-AceIncident 3>&1)" | Should -Be 'There were no records to search.'
    }

    It 'takes -Top, -MinSeverity, -Since and -TimeZone' {
        $mild = @(New-CalmLines 0 900; New-LogLine 900 'WARN Pool: Pool is nearly full')
        $mild | Find-AceIncident 6> $null | Should -BeNullOrEmpty
        ($mild | Find-AceIncident -Top 1).Title | Should -Be 'Pool is nearly full'
        Find-AceIncident $log -MinSeverity 95 6> $null | Should -BeNullOrEmpty
        (Find-AceIncident $log -Since '2026-03-02 08:14').Title | Should -Be 'Out of memory'
        Find-AceIncident $log -Since '2026-03-02 08:16' 6> $null | Should -BeNullOrEmpty
        ($lines -replace 'Z ', ' ' | Find-AceIncident -TimeZone '+02:00').Start.Hour | Should -Be 6
    }

    It 'keeps a history for each group' {
        $records = 0..1999 | ForEach-Object {
            $fails = $_ % 2 ? $_ % 10 -eq 1 : ($_ -gt 1800 -and $_ % 20 -eq 0)
            [pscustomobject]@{ Time = ([datetime]'2026-03-02').AddSeconds($_); Site = $_ % 2 ? 'flaky' : 'sound'; Level = $fails ? 'Error' : 'Info'; Message = $fails ? 'Query failed' : 'Served' }
        }
        ($records | Find-AceIncident -GroupBy Site).Findings.Where({ $_.Start.Minute -eq 30 }).Title | Should -Be 'Query failed (sound)'
        ($records | Find-AceIncident).Findings.Where({ $_.Start.Minute -eq 30 }) | Should -BeNullOrEmpty
    }

    It 'suggests a -Session that works' {
        $jobs = 0..1499 | Where-Object { $_ -ne 902 } | ForEach-Object { New-LogLine $_ "INFO Job_$(1000 + [Math]::Floor($_ / 3)) was $(('queued', 'started', 'finished')[$_ % 3])" }
        $session = "$($jobs | Find-AceIncident 6>&1)" -replace ".*-Session '(.+)'.*", '$1'
        ($jobs | Find-AceIncident -Session $session).Keys | Should -Be 'Job_1300'
    }

    It 'refuses <Name> with <Id>' -ForEach @(
        @{ Name = 'a wrong expression'; Id = 'InvalidSetting'; Run = { Find-AceIncident $log -Session '(' } }
        @{ Name = 'a missing baseline'; Id = 'PathNotFound'; Run = { Find-AceIncident $log -Baseline "$TestDrive/none.log" } }
        @{ Name = 'an empty baseline'; Id = 'NoBaseline'; Run = { Find-AceIncident $log -Baseline (New-Item "$TestDrive/empty.log" -Force) -WarningAction Ignore } }
        @{ Name = 'a field that is not there'; Id = 'FieldMismatch'; Run = { Find-AceIncident $log -GroupBy Site -ErrorAction Stop } }
        @{ Name = '-Top in a stream'; Id = 'InvalidSetting'; Run = { Find-AceIncident $log -Stream -Top 3 } }
        @{ Name = 'a wrong ignore file'; Id = 'InvalidIgnoreFile'; Run = { Find-AceIncident $log -IgnorePath $log } }
        @{ Name = "a detector's state"; Id = 'ModelMismatch'; Run = { New-AceDetector | Export-AceModel "$TestDrive/d.ace"; Find-AceIncident $log -StatePath "$TestDrive/d.ace" } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }

    It 'prints no escape from a log, in a table or a list' {
        $found = @(New-CalmLines 0 900; New-LogLine 900 "FATAL Host: Died `e]0;owned`a now") | Find-AceIncident
        ($found | Out-String), ($found | Format-List | Out-String), ($found.Findings | Out-String) | ForEach-Object {
            $_ | Should -Match 'owned'
            $_ | Should -Not -Match '\e\]|\a'
        }
    }

    It 'stops on Ctrl+C' {
        $shell = [powershell]::Create().AddScript("Import-Module '$PSScriptRoot/../../Ace.psd1'; & { while (`$true) { 'INFO Served' } } | Find-AceIncident")
        $null = $shell.BeginInvoke()
        Start-Sleep 1
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
    }
}

Describe 'The older commands' {
    It 'point to Find-AceIncident once where records depend on one another' {
        $rows = 0..3999 | ForEach-Object { [pscustomobject]@{ Load = 50 + ($_ * 7 % 11) + ($_ -gt 2100 -and $_ % 300 -lt 12 ? [Math]::Pow(3, $_ / 300) : 0) } }
        $null = $rows | Test-AceAnomaly (New-AceDetector) -Learn -WarningVariable warnings -WarningAction SilentlyContinue
        @($warnings -like '*Find-AceIncident*').Count | Should -Be 1
        $null = New-Requests 4000 | Test-AceAnomaly (New-AceDetector) -Learn -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'point to it where anomalies are mostly repeats' {
        $requests = New-Requests 6000
        1..12 | ForEach-Object { $requests[400 * $_].Ms = 9000 + $_ }
        "$($requests | Find-AceAnomaly 6>&1 | Select-Object -Last 1)" | Should -BeLike 'Most of these anomalies repeat*Find-AceIncident*'
    }
}

Describe 'Should -HaveNoIncident' {
    BeforeAll {
        Import-Module "$PSScriptRoot/../../Ace.psd1" -Force
        New-CalmLines 0 900 | Set-Content "$TestDrive/good.log"
    }

    It 'passes a calm log, and one whose trouble is ignored or in the baseline' {
        "$TestDrive/good.log" | Should -HaveNoIncident
        $log | Should -HaveNoIncident -Ignore '*memory*'
        $lines | Should -HaveNoIncident -Baseline $log
        Get-Item $log | Should -Not -HaveNoIncident
    }

    It 'fails with the table' {
        { $log | Should -HaveNoIncident -Baseline "$TestDrive/good.log" } | Should -Throw '*found 1:*Severity*Out of memory*app.log:901*'
    }

    It 'fails for a log that is missing or empty' {
        { "$TestDrive/none.log" | Should -HaveNoIncident } | Should -Throw '*No file is at*'
        { New-Item "$TestDrive/blank.log" | Should -HaveNoIncident 3> $null } | Should -Throw '*no records*'
    }
}
