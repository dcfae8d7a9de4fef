BeforeAll {
    $examples = "$PSScriptRoot/../../examples"
    $lines = 1..3000 | ForEach-Object { $_ -eq 77 ? 'Kernel panic, not syncing' : ($_ % 4 ? "Accepted key for deploy from 10.0.0.$($_ % 200)" : "Job $_ finished in $($_ % 50) s") }
    $tracker = New-HeavyEntityTracker
    $lines | Add-HeavyEntityPoint $tracker
}

Describe 'Find-HeavyEntity' {
    It 'gives the same patterns and counts from the pipeline, a file and a tracker' {
        $lines | Set-Content TestDrive:/app.log
        foreach ($found in ($lines | Find-HeavyEntity), (Find-HeavyEntity TestDrive:/app.log), (Find-HeavyEntity $tracker), (Find-HeavyEntity -Tracker $tracker)) {
            $found.Pattern + $found.Occurrences | Should -Be 'Accepted key for deploy from <*>', 'Job <*> finished in <*> s', 2249, 750
        }
    }

    It 'gives the very object that was piped, and says what it chose' {
        $records = 1..300 | ForEach-Object { [pscustomobject]@{ Id = $_; Level = $_ % 3 ? 'Info' : 'Error'; Ms = 40 + $_ * 7 % 10 } }
        $verbose, $found = $records | Find-HeavyEntity -Top 1 -Verbose 4>&1
        "$verbose" | Should -BeLike '*Mixed distance on Ms, Level, within 0.2*'
        $found.Occurrences | Should -Be 200
        [object]::ReferenceEquals($found.Representative.PSObject, $records[$found.Representative.Id - 1].PSObject) | Should -BeTrue
    }

    It 'uses a distance of your own, and reports one that fails' {
        $words = @('a') * 30 + @('bb') * 10 + 'cc'
        ($words | Find-HeavyEntity -Distance { param($a, $b) [Math]::Abs($a.Length - $b.Length) } -Radius 0).Occurrences | Should -Be 30, 11
        $found = $words | Find-HeavyEntity -Distance { param($a, $b) if ($a -eq 'cc') { throw 'no c' } else { $a.Length - $b.Length } } -Radius 0 -ErrorVariable errors -ErrorAction SilentlyContinue
        $found.Occurrences | Should -Be 30, 10
        "$errors" | Should -BeLike "*Record 40: -Distance failed: no c*far apart: -Distance gave '-1'*"
    }

    It 'gives nothing but a hint where nothing recurs' {
        1..300 | ForEach-Object { 1000 * $_ } | Find-HeavyEntity -Radius 1 -WarningVariable warnings -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        "$warnings" | Should -BeLike '*larger -Radius*'
    }

    It 'refuses <Message>' -ForEach @(
        @{ Message = '*GiB*'; Run = { 1 | Find-HeavyEntity -MinFraction 1e-7 } }
        @{ Message = '*both MinRadius and MaxRadius*'; Run = { 1 | Find-HeavyEntity -MinRadius 1 } }
        @{ Message = '*-Metric cannot be given*'; Run = { Find-HeavyEntity $tracker -Metric Cosine } }
        @{ Message = '*counted within 0.2 only*'; Run = { Find-HeavyEntity $tracker -Radius 0.5 } }
        @{ Message = '*different kinds of record*'; Run = { Compare-HeavyEntity $tracker (1, 1, 1 | Find-HeavyEntity) } }
        @{ Message = '*holds no code*'; Run = { New-HeavyEntityTracker -Distance { 0 } | Export-AceModel TestDrive:/code.ace } }
    ) {
        $Run | Should -Throw $Message
    }
}

Describe 'A tracker' {
    It 'strips the routine from a log' {
        $noise = $lines | Test-HeavyEntity $tracker -NoiseOnly
        $noise.Index, $noise.InputObject | Should -Be 76, 'Kernel panic, not syncing'
        ('Job 1 finished in 2 s' | Test-HeavyEntity $tracker).Entity.Pattern | Should -Be 'Job <*> finished in <*> s'
        $lines[0], $lines[76] | Test-HeavyEntity $tracker -Quiet | Should -Be $true, $false
    }

    It 'saves, travels and merges' {
        $tracker | Export-AceModel TestDrive:/t.ace
        $tracker | Export-Clixml TestDrive:/t.xml
        $top = Find-HeavyEntity (Merge-AceModel (Import-AceModel TestDrive:/t.ace) (Import-Clixml TestDrive:/t.xml)) -Top 1
        $top.Occurrences, $top.Representative | Should -Be 4498, $lines[0]
    }

    It 'is compared with a snapshot' {
        $later = ($lines -notlike 'Job*') + @('Disk 3 is full') * 500 | Find-HeavyEntity
        foreach ($before in $tracker, (Find-HeavyEntity $tracker)) {
            Compare-HeavyEntity $before $later | ForEach-Object { "$($_.Change) $($_.Pattern)" } | Should -Be 'Appeared Disk <*> is full', 'Vanished Job <*> finished in <*> s'
        }
    }
}

Describe 'The examples' {
    It 'say what was moved, and who was there' {
        & "$examples/Find-MovedObject.ps1" | ForEach-Object { "$($_.Thing) $($_.Present)" } | Should -Be 'keys Ann', 'mug Bob'
    }
}
