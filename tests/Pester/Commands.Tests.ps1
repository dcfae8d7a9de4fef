BeforeAll { . $PSScriptRoot/Helpers.ps1 }

Describe 'New-AceDetector' {
    It 'refuses <Options.Keys>' -ForEach @(
        @{ Options = @{ Bits = 40 } }
        @{ Options = @{ Tables = -1 } }
        @{ Options = @{ FalseAlarmRate = 2 } }
        @{ Options = @{ FieldKind = @{ Ms = 'Numeric' } } }
        @{ Options = @{ HashFamily = 'Srp'; FieldKind = @{ Ms = 'Text' } } }
    ) {
        { New-AceDetector @Options } | Should -Throw -ErrorId 'InvalidSetting,*'
        { 1 | Find-AceAnomaly @Options } | Should -Throw -ErrorId 'InvalidSetting,*'
    }

    It 'lets -FieldKind override a kind, and warns of a name that is no field' {
        $detector = New-AceDetector -FieldKind @{ ms = 'category'; Bytes = 'Ignore'; Typo = 'Text' }
        New-Requests 50 | Add-AcePoint $detector -WarningVariable warnings -WarningAction SilentlyContinue
        $detector.Fields.Kind | Should -Be 'Category', 'Category', 'Ignore'
        "$warnings" | Should -BeLike "*'Typo'*"
    }
}

Describe 'Add-AcePoint and Remove-AcePoint' {
    It 'gives nothing unless -PassThru' {
        $records = New-Requests 30
        $detector = New-AceDetector
        $records | Add-AcePoint $detector | Should -BeNullOrEmpty
        ($records[0..4] | Remove-AcePoint $detector -PassThru).Bytes | Should -Be $records[0..4].Bytes
        $detector.PointCount | Should -Be 25
    }

    It 'builds the same model however the records are split over calls' {
        $records = New-Requests 2600
        $split = New-AceDetector
        $records[0..6], $records[7..2046], $records[2047..2599] | ForEach-Object { $_ | Add-AcePoint $split }
        $probes = New-Requests 50 -Seed 2
        ($probes | Test-AceAnomaly $split).PValue | Should -Be ($probes | Test-AceAnomaly (New-Learned $records)).PValue
    }

    It 'has learned each record of a long run by the time that anyone asks, even if the pipeline is stopped' {
        $records = New-Requests 8000
        $long, $short = (New-AceDetector), (New-AceDetector)
        $passed = 0
        $counts = $records | Add-AcePoint $long -PassThru | ForEach-Object { if (++$passed % 3500 -eq 0) { $long.PointCount }; $passed } | Select-Object -First 7502
        0..14 | ForEach-Object { $records[(500 * $_)..(500 * $_ + 499)] | Add-AcePoint $short }
        $counts[3499, 7000] | Should -Be 3500, 7000
        $long.PointCount | Should -Be 7500
        [Convert]::ToBase64String($long.AceState) | Should -BeExactly ([Convert]::ToBase64String($short.AceState))
    }

    It 'names a bad record and its field, and goes on' {
        $records = New-Requests 100
        $records[60].Ms = 'soon'
        $detector = New-AceDetector
        $records | Add-AcePoint $detector -ErrorVariable errors -ErrorAction SilentlyContinue
        $errors.FullyQualifiedErrorId | Should -BeLike 'InvalidValue,*'
        "$errors" | Should -BeLike "Record 60: 'soon' in field 'Ms'*"
        $errors.TargetObject | Should -Be $records[60]
        $detector.PointCount | Should -Be 99
    }

    It 'refuses to remove a record that was not learned' {
        { @{ Method = 'PUT'; Ms = 1; Bytes = 1 } | Remove-AcePoint (New-Learned (New-Requests 50)) -ErrorAction Stop } | Should -Throw -ErrorId 'NotLearned,*'
    }

    It 'keeps the first choice of fields, and refuses one that drops a learned field' {
        $detector = New-AceDetector
        New-Requests 200 | Add-AcePoint $detector -ExcludeProperty B*
        @{ Method = 'GET'; Ms = 45; Bytes = 1e9 } | Test-AceAnomaly $detector -Quiet | Should -BeFalse
        { New-Requests 1 | Test-AceAnomaly $detector -Property Ms } | Should -Throw '*Method*' -ErrorId 'LearnedFieldLeftOut,*'
    }

    It 'shares a detector between parallel pipelines' {
        $detector = New-AceDetector
        $manifest = "$PSScriptRoot/../../Ace.psd1"
        1..4 | ForEach-Object -Parallel { Import-Module $using:manifest; 1..1500 | ForEach-Object { $_ % 50 } | Add-AcePoint $using:detector }
        $detector.PointCount | Should -Be 6000
    }
}

Describe 'Test-AceAnomaly' {
    BeforeAll {
        $detector = New-Learned (New-Requests 500)
        $usual = [pscustomobject]@{ Method = 'GET'; Ms = 45; Bytes = 1000 }
        $slow = [pscustomobject]@{ Method = 'GET'; Ms = 9000; Bytes = 1000 }
    }

    It 'gives each result before it takes the next record' {
        $events = [Collections.Generic.List[string]]::new()
        1..2 | ForEach-Object { $events.Add('in'); $usual } | Test-AceAnomaly $detector | ForEach-Object { $events.Add('out') }
        $events | Should -Be 'in', 'out', 'in', 'out'
    }

    It 'keeps the input index under -AnomalyOnly' {
        $result = $usual, $usual, $slow | Test-AceAnomaly $detector -AnomalyOnly
        "$($result.Index) $($result.Count) $($result.Reason)" | Should -Be '2 1 Ms 9000, usually 38 to 52'
    }

    It 'explains a normal record only under -Explain' {
        ($usual | Test-AceAnomaly $detector).Reason | Should -BeExactly ''
        ($usual | Test-AceAnomaly $detector -Explain).Reason | Should -Be 'Nothing stands out'
    }

    It 'learns nothing without -Learn' {
        $null = $usual, $slow | Test-AceAnomaly $detector
        $detector.PointCount | Should -Be 500
    }

    It 'applies -Alpha or -Sigma, but not both' {
        $usual, $slow | Test-AceAnomaly $detector -Alpha ($detector.Mean / 2) -Quiet | Should -Be $false, $true
        $usual, $slow | Test-AceAnomaly $detector -Sigma 1 -Quiet | Should -Be $false, $true
        { $usual | Test-AceAnomaly $detector -Alpha 1 -Sigma 1 } | Should -Throw -ErrorId 'InvalidSetting,*'
    }

    It 'warns when silence only means that nothing was learned' {
        $slow | Test-AceAnomaly (New-AceDetector) -AnomalyOnly -WarningVariable warnings -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        "$warnings" | Should -BeLike 'Nothing was judged*'
    }

    It 'prints a table in which log text cannot drive the terminal' {
        $result = @{ Method = "PUT`e[2J"; Ms = 45; Bytes = 1000 } | Test-AceAnomaly $detector
        $text = ($result | Out-String -Width 200) + ($result | Format-List | Out-String) + ($result.Causes | Out-String)
        $text | Should -Match "Index +Score +Status +Reason[\s\S]*Anomaly +Method 'PUT\\u001B\[2J' never seen"
        $text.Contains("`e[2J") | Should -BeFalse
    }
}

Describe 'Find-AceAnomaly' {
    It 'gives the n worst records, worst first' {
        $scores = (New-Requests 300 | Find-AceAnomaly -Top 7).Score
        $scores.Count | Should -Be 7
        $scores | Should -Be (New-Requests 300 | Find-AceAnomaly -Top 1000 | Sort-Object Score -Descending | Select-Object -First 7).Score
    }

    It 'gives nothing for no input, and a warning for too little' {
        @() | Find-AceAnomaly | Should -BeNullOrEmpty
        (1, 2, 1, 900 | Find-AceAnomaly -Top 1 -WarningVariable warnings -WarningAction SilentlyContinue).InputObject | Should -Be 900
        "$warnings" | Should -BeLike 'Too few records*'
    }

    It 'warns of a far group that is too large to be anomalies' {
        1..3000 | ForEach-Object { $_ % 20 ? 40 + $_ % 19 : 9000 + $_ } | Find-AceAnomaly -WarningVariable warnings -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        "$warnings" | Should -BeLike 'About 5% of the records have Value over 9*'
    }

    It 'keeps excluded fields off the screen' {
        $result = New-Requests 50 | Select-Object *, @{ Name = 'Password'; Expression = { 'hunter2' } } | Find-AceAnomaly -Top 1 -ExcludeProperty Password
        $result | Out-String -Width 200 | Should -Match 'Bytes=\d+\s*$'
    }

    It 'says why when no field can be used' {
        { 1..30 | ForEach-Object { @{ At = [datetime]::UnixEpoch.AddDays($_) } } | Find-AceAnomaly } | Should -Throw '*At*timestamp*' -ErrorId 'NoUsableFields,*'
    }

    It 'reports a bad record once and ranks the rest' {
        $records = New-Requests 100
        $records[2].Ms = 'soon'
        $results = $records | Find-AceAnomaly -Top 100 -ErrorVariable errors -ErrorAction SilentlyContinue
        "$($results.Count) $($errors.Count)" | Should -Be '99 1'
    }

    It "finds the demo's four incidents first" {
        $found = & "$PSScriptRoot/../../examples/New-SampleLog.ps1" | ConvertTo-Csv | ConvertFrom-Csv | Find-AceAnomaly
        $found[0..3].Index | Sort-Object | Should -Be 1200, 2500, 3300, 4100
    }
}
