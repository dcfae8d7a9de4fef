# Each case is a fault that users of other detectors have reported.
BeforeAll { . $PSScriptRoot/Helpers.ps1 }

Describe 'Faults seen elsewhere' {
    It 'tells 50 from 1 after a hundred 1s' {
        (1, 50 | Test-AceAnomaly (New-Learned (@(1) * 100))).IsAnomaly | Should -Be $false, $true
    }

    It 'finds nothing in 1..100 shuffled with seed <_>' -ForEach (1..5) {
        1..100 | Get-Random -SetSeed $_ -Count 100 | Find-AceAnomaly | Should -BeNullOrEmpty
    }

    It 'names the field that spikes' {
        $result = @{ Method = 'GET'; Ms = 45; Bytes = 50000 } | Test-AceAnomaly (New-Learned (New-Requests 300))
        $result.Causes[0].Field | Should -Be 'Bytes'
    }

    It 'scores 1e9 far above 1001 after a constant 1000' {
        $near, $far = 1001, 1e9 | Test-AceAnomaly (New-Learned (@(1000) * 500))
        $far.Score | Should -BeGreaterThan (3 * $near.Score)
    }

    It 'gives the same scores for the same file twice' {
        New-Requests 3000 | Export-Csv TestDrive:/requests.csv
        $first, $second = 1, 2 | ForEach-Object { (Import-Csv TestDrive:/requests.csv | Find-AceAnomaly -Top 50).Score -join ' ' }
        $first | Should -Not -BeNullOrEmpty
        $second | Should -BeExactly $first
    }

    It 'is warming up after <_> records' -ForEach 0, 3 {
        $result = New-Requests 1 | Test-AceAnomaly (New-Learned @(New-Requests 3 | Select-Object -First $_))
        $result.Status | Should -Be 'WarmingUp'
        $result.IsAnomaly | Should -BeFalse
    }

    It 'keeps calling 500 equal attacks anomalies, and accepts a lasting change in the end' {
        $flags = @(@{ Method = 'GET'; Ms = 9000; Bytes = 1000 }) * 1400 | Test-AceAnomaly (New-Learned (New-Requests 3000)) -Learn -Quiet
        $flags[0..499] | Should -Not -Contain $false
        $flags[-1] | Should -BeFalse
    }

    It 'scores a record alike alone and in a batch' {
        $detector = New-Learned (New-Requests 2500)
        $batch = New-Requests 40 -Seed 2
        ($batch[25] | Test-AceAnomaly $detector).Score | Should -Be ($batch | Test-AceAnomaly $detector)[25].Score
    }

    It 'tells (1000, 2000) from (1, 2)' {
        $detector = New-Learned (1..200 | ForEach-Object { , @((1 + $_ % 7 / 100), (2 + $_ % 11 / 100)) })
        Test-AceAnomaly $detector -InputObject 1000, 2000 -Quiet | Should -BeTrue
    }

    It 'gives finite scores for gaps and infinities, and stays whole' {
        $detector = New-Learned (New-Requests 300)
        $results = [double]::NaN, [double]::PositiveInfinity, $null, '', '-', 'NaN', '-Infinity' |
            ForEach-Object { @{ Method = 'GET'; Ms = $_; Bytes = 1000 } } | Test-AceAnomaly $detector -Learn -ErrorAction Stop
        @($results | Where-Object { [double]::IsFinite($_.Score + $_.PValue + $_.Estimate) }).Count | Should -Be 7
        (@{ Method = 'GET'; Ms = 45; Bytes = 1000 }, @{ Method = 'GET'; Ms = 9000; Bytes = 1000 } | Test-AceAnomaly $detector -Quiet) | Should -Be $false, $true
    }

    It 'ranks alike in bytes and in KB' {
        $bytes = New-Requests 1000
        $kilobytes = $bytes | Select-Object Method, Ms, @{ Name = 'Bytes'; Expression = { $_.Bytes / 1KB } }
        ($kilobytes | Find-AceAnomaly -Top 30).Index | Should -Be ($bytes | Find-AceAnomaly -Top 30).Index
    }

    It 'names the fields when none of <_> learned records had them' -ForEach 5, 100, 2500 {
        $detector = New-Learned (1..$_ | ForEach-Object { [pscustomobject]@{ A = $_ % 3; B = $_ % 5 } })
        $output = 1..3 | ForEach-Object { [pscustomobject]@{ C = 1; D = 2 } } | Test-AceAnomaly $detector -ErrorVariable errors -ErrorAction SilentlyContinue
        $output | Should -BeNullOrEmpty
        $errors[2].FullyQualifiedErrorId | Should -BeLike 'FieldMismatch,*'
        "$($errors[2])" | Should -BeLike 'Record 2:*A, B*C, D*'
    }

    It 'counts 70,000 equal records' {
        (7 | Test-AceAnomaly (New-Learned (@(7) * 70000))).Estimate | Should -Be 70000
    }

    It 'reads "9" and "10" as numbers' {
        (New-Learned ('N' + "`n9`n10" * 20 | ConvertFrom-Csv)).Fields[0].Kind | Should -Be 'Number'
    }

    It 'reads "1,5" as one and a half' {
        $result = @{ Load = '1,5' } | Test-AceAnomaly (New-Learned (1..100 | ForEach-Object { @{ Load = 14 + $_ % 3 } }))
        $result.Causes[0].Value | Should -Be 1.5
    }

    It 'asks for -Culture where a number has two readings' {
        $detector = New-Learned (1..100 | ForEach-Object { @{ Load = 14 + $_ % 3 } })
        { @{ Load = '1,500' } | Test-AceAnomaly $detector -ErrorAction Stop } | Should -Throw '*-Culture*' -ErrorId 'AmbiguousValue,*'
        (@{ Load = '1,500' } | Test-AceAnomaly $detector -Culture de-DE).Causes[0].Value | Should -Be 1.5
        (@{ Load = '1,500' } | Test-AceAnomaly $detector -Culture en-US).Causes[0].Value | Should -Be 1500
    }

    It 'reads hashtable keys called Count and Keys' {
        $tables = 1..60 | ForEach-Object { @{ Count = $_ * $_ % 17; Keys = $_ % 7 ? 'x' : 'y' } }
        $objects = $tables | ForEach-Object { [pscustomobject]$_ }
        Get-UsedFields (New-Learned $tables) | Should -Be 'Count', 'Keys'
        ($tables | Find-AceAnomaly -Top 9).Score | Should -Be ($objects | Find-AceAnomaly -Top 9).Score
    }

    It 'leaves out what remoting adds' {
        $remote = Start-Job { 1..30 | ForEach-Object { [pscustomobject]@{ Ms = $_ % 5; Day = [DayOfWeek]($_ % 2) } } } | Receive-Job -Wait -AutoRemoveJob
        $remote[0].RunspaceId | Should -Not -BeNullOrEmpty
        (New-Learned $remote).Fields | ForEach-Object { "$($_.Name) $($_.Kind)" } | Should -Be 'Ms Number', 'Day Category'
    }

    It 'keeps what it learned when the pipeline is cut short' {
        $detector = New-Learned (New-Requests 2500)
        $null = New-Requests 50 | Add-AcePoint $detector -PassThru | Select-Object -First 3
        $null = New-Requests 50 | Test-AceAnomaly $detector -Learn | Select-Object -First 1
        $detector.PointCount | Should -Be 2504
    }
}
