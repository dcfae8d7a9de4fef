BeforeAll { . $PSScriptRoot/Helpers.ps1 }

Describe 'A twin that reads a file' {
    It 'is not swayed by the one row <Row>' -ForEach @(@{ Row = '"12,5",x' }, @{ Row = '007,x' }) {
        $random = [Random]::new(1)
        $rows = 1..3000 | ForEach-Object { "14.$($random.Next(100, 999)),x" }
        $original = New-Learned (@('Ms,Tag') + $rows[0..299] | ConvertFrom-Csv)
        $without, $with = @(), @($Row) | ForEach-Object {
            @('Ms,Tag') + $_ + $rows | Set-Content TestDrive:/private.csv
            $twin = New-AceDetector -Like $original
            Add-AcePoint $twin TestDrive:/private.csv
            (@{ Ms = 14.281; Tag = 'x' } | Test-AceAnomaly $twin).Estimate
        }

        $without | Should -BeGreaterThan 100
        [Math]::Abs($with - $without) | Should -BeLessOrEqual 1
    }

    It 'reads with the notation of its original''s file, and still gives typed records' {
        @('Ms;Tag') + (1..99 | ForEach-Object { "1.$(400 + $_ * 7 % 99),5;x" }) | Set-Content TestDrive:/public.csv
        'Ms;Tag', '1.450;x' | Set-Content TestDrive:/private.csv
        $original = New-AceDetector
        Add-AcePoint $original TestDrive:/public.csv
        $original | Export-AceModel TestDrive:/original.ace
        (Add-AcePoint (New-AceDetector -Like (Import-AceModel TestDrive:/original.ace)) TestDrive:/private.csv -PassThru).Ms | Should -Be 1450
    }
}

Describe 'Protect-AceDetector' {
    It 'says that a copy reveals its original''s records' {
        $twin = New-Learned (New-Requests 500 2) @{ Like = New-Learned (New-Requests 100) }
        $null = Protect-AceDetector $twin -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*reveals the records of its original*medians and spreads of Ms, Bytes*'GET'*100 of them*"
    }

    It 'has help whose copy holds nothing of the private file' {
        Push-Location (New-Item "$TestDrive/help" -ItemType Directory)
        try {
            & "$PSScriptRoot/../../examples/Save-SampleFile.ps1" .
            (Get-Content ./requests.csv) -replace '/home', '/secret' | Set-Content ./requests.csv
            $null = & ([scriptblock]::Create((Get-Help Protect-AceDetector -Full).examples.example[0].code)) 3>&1
            $packed = [IO.MemoryStream]::new([byte[]]([IO.File]::ReadAllBytes("$PWD/shared.ace") | Select-Object -Skip 20))
        }
        finally {
            Pop-Location
        }

        $body = [IO.StreamReader]::new([IO.Compression.DeflateStream]::new($packed, [IO.Compression.CompressionMode]::Decompress), [Text.Encoding]::Latin1).ReadToEnd()
        $holds = 'Method', 'secret' | ForEach-Object {
            # Each letter is saved as a zigzag varint.
            $body.Contains(-join $_.ToCharArray().ForEach({ [char](2 * [int]$_ -bor 128), [char]1 }))
        }
        $holds | Should -Be $true, $false
    }

    It 'keeps the units of an Srp detector that is no twin' {
        $records = 1..200 | ForEach-Object { @{ Speed = $_ % 9 ? "$(100 + $_ * 7 % 50) Mbps" : 'down'; Loss = 1 + $_ % 5 } }
        $copy = Protect-AceDetector (New-Learned $records @{ HashFamily = 'Srp' }) -Epsilon 1000 -WarningAction Ignore
        ($records[0, 8] | Test-AceAnomaly $copy -ErrorAction Stop).Estimate | ForEach-Object { $_ | Should -BeGreaterThan 10 }
    }
}
