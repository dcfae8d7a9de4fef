BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    $noon = [datetime]::new(2026, 3, 2, 12, 0, 0, [DateTimeKind]::Utc)
}

Describe '-HalfLife' {
    It 'reads <Given> as <Meant>' -ForEach @(
        @{ Given = 500; Meant = '500 records' }, @{ Given = '500'; Meant = '500 records' }, @{ Given = '6h'; Meant = '06:00:00' }
        @{ Given = '00:30:00'; Meant = '00:30:00' }, @{ Given = [timespan]::FromDays(2); Meant = '2.00:00:00' }
    ) {
        "$((New-AceDetector -HalfLife $Given -TimeProperty Time).Options.HalfLife)" | Should -Be $Meant
    }

    It 'never takes 30d for thirty records' {
        "$((New-AceDetector -HalfLife 30d -TimeProperty Time).Options.HalfLife)" | Should -Be '30.00:00:00'
        { New-AceDetector -HalfLife (30d) } | Should -Throw '*in quotes*'
        { New-AceDetector -HalfLife 6h } | Should -Throw '*TimeProperty*'
    }

    It 'tells each command about events that come newest first' {
        $detector = New-AceDetector -HalfLife 1h -TimeProperty TimeCreated -Property Id
        foreach ($run in 1, 2) {
            1..300 | ForEach-Object { @{ TimeCreated = $noon.AddMinutes(-$_); Id = 4624 } } | Add-AcePoint $detector -WarningVariable warnings -WarningAction SilentlyContinue
            "$warnings" | Should -BeLike '*-Oldest*'
        }
    }

    It 'makes a search go through its input in order' {
        $random = [Random]::new(1)
        $found = 0..5999 | ForEach-Object { ($_ -lt 3000 ? 50 : 500) + $random.NextDouble() } | Find-AceAnomaly -HalfLife 1000
        $found.Index | Should -Contain 3000
        @($found | Where-Object Index -GT 4500).Count | Should -BeLessThan 6
    }
}

Describe '-GroupBy' {
    It 'reads a nested key that -Property leaves out, before and after warm-up' {
        $records = foreach ($i in 0..2999) { [pscustomobject]@{ Source = [pscustomobject]@{ Host = "web$($i % 2)" }; Ms = 500 * ($i % 2) + $i * 7 % 15; Other = $i } }
        $detector = New-Learned $records @{ GroupBy = 'Source.Host'; Property = 'Ms' }
        $detector.GroupCount | Should -Be 2
        (@{ Source = @{ Host = 'web0' }; Ms = 505 } | Test-AceAnomaly $detector).Reason | Should -Be "For Source.Host 'web0': Ms 505, usually 0 to 14"
        @{ Source = @{ Host = 'db' }; Ms = 1 } | Test-AceAnomaly $detector -AnomalyOnly -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "1 record was not judged*'db'*"
    }

    It 'gives the same results from a file as from the pipeline' {
        New-Requests 3000 | Export-Csv TestDrive:/requests.csv
        $piped = Import-AceLog TestDrive:/requests.csv | Find-AceAnomaly -GroupBy Method -Shingle 2 -Top 5
        $read = Find-AceAnomaly TestDrive:/requests.csv -GroupBy Method -Shingle 2 -Top 5
        $read.Index + $read.Score + $read.Reason | Should -Be ($piped.Index + $piped.Score + $piped.Reason)
    }
}

Describe 'Measure-AceWindow' {
    BeforeAll {
        $random = [Random]::new(1)
        $events = foreach ($minute in 0..299) {
            $counts = @{ login = $minute -eq 100 ? 200 : $random.Next(0, 6); web = $minute -eq 200 ? 0 : $random.Next(30, 45) }
            foreach ($service in 'login', 'web') {
                for ($i = 0; $i -lt $counts[$service]; $i++) { [pscustomobject]@{ At = $noon.AddSeconds(60 * $minute + $random.Next(60)); Service = $service } }
            }
        }
    }

    It 'makes anomalies of a burst and of a silence' {
        $found = $events | Measure-AceWindow -By Service | Find-AceAnomaly -Top 2 | Sort-Object Index
        $found.Index + $found.IsAnomaly | Should -Be 100, 200, $true, $true
        $found[0].Reason | Should -BeLike '*Service=login 200, usually 0 to 5*'
        $found[1].Reason | Should -BeLike '*Service=web 0, usually 30 to 44*'
    }

    It 'gives empty intervals, and loses no event' {
        $windows = $events | Where-Object { $_.At.Hour -ne 13 } | Measure-AceWindow -TimeProperty At -Interval 30m
        $windows.Count | Should -Be 10
        $windows[2].Time, $windows[2].Total | Should -Be $noon.AddHours(1), 0
        ($windows.Total | Measure-Object -Sum).Sum | Should -Be $events.Where({ $_.At.Hour -ne 13 }).Count
    }

    It 'gives an interval while its input still runs, with -Stream' {
        $sent = [ref]0
        $first = $events | Sort-Object At | ForEach-Object { $sent.Value++; $_ } | Measure-AceWindow -Stream | Select-Object -First 1
        $first.Total | Should -Be $events.Where({ $_.At -lt $noon.AddMinutes(1) }).Count
        $sent.Value | Should -BeLessThan 100
    }

    It 'counts a key that has not come yet as 0, and not as a gap' {
        $late = [pscustomobject]@{ At = $noon.AddMinutes(123); Service = 'new' }
        $found = $events + $late | Sort-Object At | Measure-AceWindow -By Service -Stream | Test-AceAnomaly (New-AceDetector) -Learn -AnomalyOnly
        @($found).Count | Should -BeIn (2..5)
    }

    It 'notices that a followed file has gone silent' {
        "Time,Ms`n2026-03-02T12:00:00.05Z,1" | Set-Content TestDrive:/quiet.csv
        (Measure-AceWindow TestDrive:/quiet.csv -Interval 100ms -Wait | Select-Object -First 3).Total | Should -Be 1, 0, 0
    }

    It 'refuses an interval with no unit, and a record with no time' {
        { $events | Measure-AceWindow -Interval 5 } | Should -Throw '*needs its unit*'
        { @{ Ms = 1772445600 } | Measure-AceWindow -ErrorAction Stop } | Should -Throw '*-TimeProperty*'
    }
}
