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
    It 'finds the odd one of <Count> by <Method>, and says so' -ForEach @(@{ Count = 40; Method = 'Exact' }, @{ Count = 500; Method = 'FastVoa' }) {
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
        { , (1e200, 1) | Get-TensorSketch -ErrorAction Stop } | Should -Throw '*too large*'
    }
}

Describe 'A classifier' {
    It 'learns labels, reports a record without one, and travels' {
        $alerts = 1..300 | ForEach-Object { $ms = $random.Next(2) * 800 + $random.Next(100); [pscustomobject]@{ Ms = $ms; Team = 'ops'; Verdict = $_ -eq 9 ? '' : $ms -gt 400 ? 'real' : 'noise' } }
        $classifier = $alerts | New-SketchClassifier -Label Verdict -Property Ms -ErrorVariable errors -ErrorAction SilentlyContinue
        $classifier.Accuracy, $classifier.PointCount, $errors[0].FullyQualifiedErrorId.Split(',')[0] | Should -Be 1, 299, 'MissingLabel'
        $classifier | Export-Clixml TestDrive:/c.xml
        (@{ Ms = 850 }, @{ Ms = '20' } | Get-SketchPrediction (Import-Clixml TestDrive:/c.xml)).Label | Should -Be 'real', 'noise'
        ($classifier | Out-String) | Should -BeLike '*Accuracy*100.0%*'
    }
}
