BeforeAll {
    $random = [Random]::new(1)
    function New-Servers($Count) {
        0..($Count - 1) | ForEach-Object {
            $server = [ordered]@{ Name = "web$_" }
            foreach ($counter in 1..12) { $server["c$counter"] = $random.Next(100) + ($_ -eq 7 ? 300 : 0) }
            [pscustomobject]$server
        }
    }
}

Describe 'Find-AngleOutlier' {
    It 'finds the odd one of <Count> by <Method>, and says so' -ForEach @(@{ Count = 40; Method = 'Exact' }, @{ Count = 900; Method = 'FastVoa' }) {
        $found = New-Servers $Count | Find-AngleOutlier
        $found[0].Rank, $found[0].Index, $found[0].InputObject.Name, $found[0].Method, $found.Count | Should -Be 1, 7, 'web7', $Method, 10
    }

    It 'hints at -Standardize when one field swamps the rest, and fills a gap' {
        $servers = New-Servers 40
        $servers | ForEach-Object { $_.c1 = $random.Next(1e9) }
        $servers[3].c2 = $null
        $servers | Export-Csv TestDrive:/servers.csv
        $null = Find-AngleOutlier TestDrive:/servers.csv -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*'c1'*-Standardize*"
        (Find-AngleOutlier TestDrive:/servers.csv -Standardize -Top 1).Index | Should -Be 7
    }

    It 'puts the last first among <Name>' -ForEach @(
        @{ Name = 'single numbers'; Rows = 10, 12, 11, 13, 12, 11, 900 }
        @{ Name = 'many copies'; Rows = @(1..6 | ForEach-Object { , (1, 1) }) + @((1, 2), (90, 90)) }
        @{ Name = 'far smaller numbers'; Rows = (1, 2), (2, 1), (3, 3), (2, 2.5), (1e200, 1e200) }
    ) {
        ($Rows | Find-AngleOutlier -Top 1).Index | Should -Be ($Rows.Count - 1)
    }

    It 'warns of a field that is left out for a few values that are not numbers' {
        $null = 1..40 | ForEach-Object { @{ A = $_ % 7; B = $_ % 5; Disk = $_ % 6 ? $_ * 7 % 50 : "err $_" } } | Find-AngleOutlier -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*'Disk'*'err 6'*"
    }

    It 'warns before work that would take days' {
        { New-Servers 40 | Find-AngleOutlier -Projections 100000 -SketchSize 1000000 -WarningAction Stop 3>$null } | Should -Throw '*may take about*'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'TooFewRecords'; Run = { @() | Find-AngleOutlier } }
        @{ Id = 'NoUsableFields'; Run = { 'a', 'b', 'c' | Find-AngleOutlier } }
        @{ Id = 'InvalidSetting'; Run = { 1, 2, 3 | Find-AngleOutlier -Projections 1 } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Get-TensorSketch' {
    It 'gives features whose inner product is near the kernel, also across calls' {
        $left, $right = (@{ A = 1; B = 2 } | Get-TensorSketch -Size 4000).Features, ('B,A', '1,3' | ConvertFrom-Csv | Get-TensorSketch -Size 4000).Features
        (0..3999 | ForEach-Object { $left[$_] * $right[$_] } | Measure-Object -Sum).Sum | Should -Be 36
        { @{ A = 1 } | Get-TensorSketch -Property B -WarningAction Stop 3>$null } | Should -Throw '*no values*'
        { , (1e200, 1) | Get-TensorSketch -ErrorAction Stop } | Should -Throw '*too large*'
    }
}

Describe 'A classifier' {
    It 'learns a limit on a number <Name>' -ForEach @(@{ Name = 'far from 0'; Base = 10000; Wild = 70 }, @{ Name = 'beside one wild value'; Base = 0; Wild = 65535 }) {
        $loads = @(1..300 | ForEach-Object { $random.Next(100) }) + $Wild
        $classifier = $loads | ForEach-Object { @{ Cpu = $Base + $_; Verdict = $_ -gt 60 ? 'bad' : 'ok' } } | New-SketchClassifier -Label Verdict -WarningAction Stop
        $classifier.Accuracy | Should -BeGreaterThan 0.9
        (@{ Cpu = $Base + 95 }, @{ Cpu = $Base + 5 }, @{ Cpu = 1e9 } | Get-SketchPrediction $classifier).Label | Should -Be 'bad', 'ok', 'bad'
    }

    It 'warns when it is no better than a guess, and once of a field that new records lack' {
        $classifier = 1..500 | ForEach-Object { @{ Cpu = $random.Next(100); Ms = $random.Next(100); Verdict = $_ % 4 ? 'ok' : 'bad' } } |
            New-SketchClassifier -Label Verdict -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*commonest label would be right for 75%*'
        $null = @{ Ms = 5; CpuPct = 95 }, @{ Ms = 5; Cpu = '' } | Get-SketchPrediction $classifier -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike "Record 0 has no 'Cpu'*"
    }

    It 'keeps long whole numbers apart as labels' {
        (1..40 | ForEach-Object { @{ Ms = $_ % 2; Owner = 12345678901234567 + $_ % 2 } } | New-SketchClassifier -Label Owner).Labels | Should -HaveCount 2
    }

    It 'learns labels, reports a record without one, and travels' {
        $alerts = 1..300 | ForEach-Object { $ms = $random.Next(2) * 800 + $random.Next(100); [pscustomobject]@{ Ms = $ms; Team = 'ops'; Verdict = $_ -eq 9 ? '' : $ms -gt 400 ? 'real' : 'noise' } }
        $classifier = $alerts | New-SketchClassifier -Label Verdict -Property Ms -ErrorVariable errors -ErrorAction SilentlyContinue
        $classifier.Accuracy, $classifier.PointCount, $errors[0].FullyQualifiedErrorId.Split(',')[0] | Should -Be 1, 299, 'MissingLabel'
        $classifier | Export-Clixml TestDrive:/c.xml
        (@{ Ms = 850 }, @{ Ms = '20' } | Get-SketchPrediction (Import-Clixml TestDrive:/c.xml)).Label | Should -Be 'real', 'noise'
        ($classifier | Out-String) | Should -BeLike '*Accuracy*100.0%*'
    }
}
