BeforeAll {
    $examples = "$PSScriptRoot/../../examples"
    $tickets = 'the disk on web1 is full and the backup job has stopped', 'printer jam on the third floor', $null, 'The disk on web2 is full and the backup job has stopped'
}

Describe 'Get-OddSketch and Compare-OddSketch' {
    It 'make one sketch of a set, however it is given' {
        1..50 | Set-Content TestDrive:/items.txt -Encoding unicode
        1..50 | ForEach-Object { [pscustomobject]@{ Id = $_; Other = 'x' } } | Export-Csv TestDrive:/items.csv
        $sketches = (50..1 + 7 + $null | Get-OddSketch), (Get-OddSketch -InputObject (1..50)), (Get-OddSketch -Text "$(1..50)"), (Get-OddSketch TestDrive:/items.txt)
        $sketches += (Get-Item TestDrive:/items.txt | Get-OddSketch), (Get-OddSketch TestDrive:/items.csv -Property Id), (Import-Csv TestDrive:/items.csv | Get-OddSketch -Property Id)
        $sketches.ItemCount | Should -Be (@(50) * 7)
        @($sketches.Text | Select-Object -Unique).Count | Should -Be 1
    }

    It 'tell apart ids that a double would round together' {
        (9007199254740992, 9007199254740993 | Get-OddSketch).ItemCount | Should -Be 2
    }

    It 'count the lines in which two files differ' {
        'bash 5.2', 'curl 8.1', 'git 2.4' | Set-Content TestDrive:/a.list
        'bash 5.2', 'curl 8.2', 'git 2.4' | Set-Content TestDrive:/b.list
        $left, $right = Get-OddSketch TestDrive:/*.list -Mode Direct
        $result = Compare-OddSketch $left $right
        $result.DifferenceSize, $result.Similarity, (Split-Path $right.Name -Leaf) | Should -Be 2, 0.5, 'b.list'
    }

    It 'take weights as a property, a table or a list' {
        $sketches = (@{ Host = 'a'; Bytes = '10' }, @{ Host = 'b'; Bytes = 5 } | Get-OddSketch -Weight Bytes), (Get-OddSketch -Weight @{ a = 10; b = 5 }), ('A', 'b' | Get-OddSketch -Weight 10, 5)
        @($sketches.Text | Select-Object -Unique).Count | Should -Be 1
        { 'a', 'b' | Get-OddSketch -Weight 1, 2, 3 } | Should -Throw '*3 numbers, for 2 items*'
        { @{ Host = 'a'; Bytes = -1 } | Get-OddSketch -Weight Bytes -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidValue,*'
    }

    It 'keep a sketch through text, CSV, a model file and a job' {
        $sketch = 1..100 | Get-OddSketch
        $sketch | Export-Csv TestDrive:/s.csv
        $sketch | Export-AceModel TestDrive:/s.ace
        $copies = "$sketch", (Import-Csv TestDrive:/s.csv), (Import-AceModel TestDrive:/s.ace), (Start-Job { $using:sketch } | Receive-Job -Wait -AutoRemoveJob)
        ($copies | Compare-OddSketch $sketch).Similarity | Should -Be 1, 1, 1, 1
        ($sketch | Out-String -Width 200).Trim() | Should -BeExactly $sketch.Text
    }

    It 'refuse <Id>' -ForEach @(
        @{ Id = 'ModelMismatch'; Run = { Compare-OddSketch (1 | Get-OddSketch) (1 | Get-OddSketch -Bits 256) } }
        @{ Id = 'DamagedModel'; Run = { Compare-OddSketch "$(1 | Get-OddSketch)".ToLower() (1 | Get-OddSketch) } }
        @{ Id = 'NotAModel'; Run = { Compare-OddSketch 'hello' 'there' } }
        @{ Id = 'InvalidSetting'; Run = { 1 | Get-OddSketch -Threshold 1 } }
        @{ Id = 'NotSupported'; Run = { 1, 2 | ForEach-Object { $_ | Get-OddSketch } | Merge-AceModel } }
        @{ Id = 'BinaryFile'; Run = { Get-OddSketch ([Ace.Models].Assembly.Location) -ErrorAction Stop } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Find-NearDuplicate' {
    It 'gives the inputs, their places and their exact similarity' {
        $pair = $tickets | Find-NearDuplicate
        $pair.LeftIndex, $pair.RightIndex, $pair.Similarity, $pair.Right, $pair.IsExact | Should -Be 0, 3, (10 / 12), $tickets[3], $true
        $tickets | Find-NearDuplicate -CaseSensitive | Should -BeNullOrEmpty
    }

    It 'takes a list as the set, and does not report 0.4 at a threshold of 0.5' {
        $servers = @{ Name = 'a'; Ports = 1, 2, 3 }, @{ Name = 'b'; Ports = 2, 3, 4, 5 }, @{ Name = 'c'; Ports = '3', '2', '1' }
        ($servers | Find-NearDuplicate -Threshold 0.5).Right.Name | Should -Be 'c'
        ($servers | Find-NearDuplicate -Threshold 0.4).Similarity | Should -Be 1, 0.4, 0.4
    }

    It 'leaves out ids and times, in a file and on the pipeline' {
        0..19 | ForEach-Object { [pscustomobject]@{ Id = 100 + $_; Time = "2026-03-02T10:$(10 + $_):00Z"; Body = $_ -in 4, 9 ? 'the fan is loud' : "fault a$_ b$_ c$_" } } | Export-Csv TestDrive:/t.csv
        (Find-NearDuplicate TestDrive:/t.csv).Right.Id, (Import-Csv TestDrive:/t.csv | Find-NearDuplicate).Right.Id | Should -Be 109, 109
    }

    It 'keeps the names and signs that tell records apart, and drops the ids of even a few' {
        1..30 | ForEach-Object { @{ Host = "web$_"; Os = 'linux' } } | Find-NearDuplicate | Should -BeNullOrEmpty
        @{ Amount = -5 }, @{ Amount = '5' } | Find-NearDuplicate | Should -BeNullOrEmpty
        ('Id,Body', '1,hello there world', '2,hello there world', '3,other' | ConvertFrom-Csv | Find-NearDuplicate).RightIndex | Should -Be 1
    }

    It 'compares whole files, and goes on past one that it cannot read' {
        0, 1, 3 | ForEach-Object { $tickets[$_] | Set-Content "TestDrive:/$_.conf" }
        [IO.File]::WriteAllBytes("$TestDrive/2.conf", [byte[]](80, 75, 3, 4))
        $pair = Find-NearDuplicate TestDrive:/*.conf -ErrorVariable errors -ErrorAction SilentlyContinue
        $pair.Left.Name, $pair.Right.Name, $errors.Count | Should -Be '0.conf', '3.conf', 1
        (Get-ChildItem TestDrive:/[013].conf | Find-NearDuplicate).Similarity | Should -Be $pair.Similarity
    }

    It 'takes sketches alone, and warns of what they cannot measure' {
        $rows = 0, 5000, 20 | ForEach-Object { [pscustomobject]@{ Server = "web$_"; Sketch = "$($_..($_ + 999) | Get-OddSketch)" } }
        $pair = $rows | Find-NearDuplicate -Threshold 0.2 -WarningVariable warnings -WarningAction SilentlyContinue
        $pair.Right.Server, $pair.IsExact | Should -Be 'web20', $false
        [Math]::Abs($pair.Similarity - 980 / 1020) | Should -BeLessThan 0.025
        "$warnings" | Should -BeLike '*cannot measure*'
    }

    It 'makes one group of 100,000 equal lines' {
        $groups = @("same `e[31mline") * 100000 + $tickets | Find-NearDuplicate -Group
        $groups.Size | Should -Be 100000, 2
        $groups[1].Representative | Should -BeExactly $tickets[0]
        $groups[0].Summary | Should -Not -Match "`e"
    }
}

Describe 'The examples' {
    It 'find the servers that drifted' {
        $drift = & "$examples/Find-ConfigurationDrift.ps1" 6>$null
        $drift.Server + $drift.OrMore | Should -Be 'web300', 'web42', 'web7', $true, $false, $false
        $drift[2].LinesDiffering | Should -Be 3
    }

    It 'find the alerts that come together' {
        $pair = & "$examples/Find-AssociationPair.ps1" 6>$null
        $pair.First, $pair.Second | Sort-Object | Should -Be 'DiskFull', 'WriteFailed'
    }
}
