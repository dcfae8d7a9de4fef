BeforeAll {
    . $PSScriptRoot/Helpers.ps1

    # It stands still in three records of ten, leaps at record 3,000, and starts again at 3,500.
    function New-Counter($Name = 'Handled', $Seed = 1, $Count = 4000) {
        $random = [Random]::new($Seed)
        $total = 50000 * $Seed
        foreach ($i in 0..($Count - 1)) {
            $total = $i -eq 3500 ? 0 : $total + ($random.Next(10) -lt 3 ? 0 : $random.Next(1, 20)) + ($i -eq 3000 ? 5000 : 0)
            [pscustomobject]@{ $Name = $total; Ms = $random.Next(38, 53); Source = "web$Seed" }
        }
    }
}

Describe 'A counter' {
    It 'is judged by its increase in a stream, through a reset' {
        $found = New-Counter | Test-AceAnomaly (New-AceDetector) -Learn -AnomalyOnly
        @($found).Count | Should -BeLessThan 10
        $found.Index | Should -Not -Contain 3500
        ($found | Where-Object Index -EQ 3000).Reason | Should -Match '^Handled rose by 50\d\d, usually 0 to 19'
    }

    It 'is judged so in a search, also within groups' {
        $first, $second = (New-Counter), (New-Counter -Seed 2)
        ($first | Find-AceAnomaly -Top 1).Index | Should -Be 3000
        $both = foreach ($i in 0..3999) { $first[$i], $second[$i] }
        ($both | Find-AceAnomaly -GroupBy Source -Top 2).Index | Sort-Object | Should -Be 6000, 6001
    }

    It 'is judged so against a baseline, and from one run to the next' {
        $records = New-Counter bytes_total
        $found = $records[2000..3999] | Test-AceAnomaly (New-Learned $records[0..1999]) -AnomalyOnly
        @($found).Count | Should -BeLessThan 6
        $found.Index | Should -Contain 1000
        $null = $records[0..2999] | Find-AceAnomaly -StatePath TestDrive:/state.ace
        ($records[3000] | Find-AceAnomaly -StatePath TestDrive:/state.ace).Causes[0].Field | Should -Be 'bytes_total'
    }

    It 'can be removed in the order it was learned, or judged by its value on request' {
        $records = New-Counter -Count 2500
        $detector = New-Learned $records
        $records | Remove-AcePoint $detector -ErrorAction Stop
        $detector.PointCount | Should -Be 0
        (New-Learned $records @{ FieldKind = @{ Handled = 'Number' } }).Fields[0].Reason | Should -Not -BeLike '*increase*'
    }

    It 'of several hosts in one stream gets the advice to group' {
        $first, $second = (New-Counter -Count 200), (New-Counter -Count 200 -Seed 2)
        $null = 0..199 | ForEach-Object { $first[$_], $second[$_] } | Find-AceAnomaly -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*'Handled' is a counter*-GroupBy 'Source'*"
    }

    It 'is not seen in evenly spread sizes that were sorted, or else is doubted when it keeps falling' {
        $random = [Random]::new(1)
        $values = 1..1000 | ForEach-Object { $random.Next(500, 900) }
        (New-Learned ($values | Sort-Object | ForEach-Object { @{ Size = $_ } })).Fields.Reason | Should -Be 'numbers'
        $null = $values | Test-AceAnomaly (New-Learned ($values | Sort-Object)) -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*keeps falling*-FieldKind*'
    }

    It 'is not seen in a measurement that was sorted' {
        $random = [Random]::new(1)
        $records = 1..2000 | ForEach-Object { [pscustomobject]@{ Ms = $random.Next(38, 53); Size = [Math]::Exp(9 * $random.NextDouble() * $random.NextDouble()) } }
        foreach ($name in 'Ms', 'Size') {
            ($records | Sort-Object $name | Find-AceAnomaly -Verbose 4>&1).Message | Where-Object { $_ } | Should -Be 'Ms: Number, numbers', 'Size: Number, numbers'
        }
    }
}

Describe 'A long silence' {
    BeforeAll {
        function New-Events($PerMinute, $Silent, $Service = 'web') {
            $random = [Random]::new($PerMinute)
            $start = [datetime]::new(2026, 3, 2, 0, 0, 0, [DateTimeKind]::Utc)
            foreach ($minute in (0..2879).Where({ $_ -notin $Silent })) {
                foreach ($try in 1..(2 * $PerMinute)) {
                    if ($random.Next(2)) { @{ Time = $start.AddSeconds(60 * $minute + $random.Next(60)); Service = $Service } }
                }
            }
        }
    }

    It 'is told, at <PerMinute> a minute in intervals of <Interval>' -ForEach @(
        @{ PerMinute = 10; Interval = '1m' }, @{ PerMinute = 2; Interval = '1m' }, @{ PerMinute = 2; Interval = '1h' }
    ) {
        $null = New-Events $PerMinute (1800..1919) | Measure-AceWindow -Interval $Interval -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -Match '^There were no events for 2(\.0\d)? h from 2026-03-03 0(6:00|5:5)'
    }

    It 'is told for one key, and while it lasts in a stream' {
        $events = @(New-Events 3 @()) + (New-Events 4 (1800..1919) db) | Sort-Object { $_.Time }
        $null = $events | Measure-AceWindow -By Service -Stream -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike 'There have been no events with Service=db since 2026-03-03 06:00:00*'
    }

    It 'is not told where there is none, or where it is a habit' {
        foreach ($silent in @(), (0..2879).Where({ $_ % 360 -gt 240 })) {
            $null = New-Events 2 $silent | Measure-AceWindow -WarningVariable warnings
            $warnings | Should -BeNullOrEmpty
        }
    }

    It 'is remarked on by the search that takes it for normal' {
        $null = New-Events 20 (1800..1919) | Measure-AceWindow -WarningAction Ignore | Find-AceAnomaly -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*have Total 0 or less*'
    }
}
