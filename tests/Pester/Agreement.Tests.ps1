# A record must mean the same from a file as from the pipeline, and however it is spelled.
BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    function Show-Results { process { "$($_.Index) $($_.Score) $($_.Reason)" } }

    # Each gives a value for record $i, from a random number $r below 100.
    $columns = [ordered]@{
        tenant_id = { 1234567890123456789 + $r % 3 }
        Server    = { "192.168.100.$(200 + $r % 4)" }
        Status    = { $r -lt 90 ? 200 : 404 }
        EventId   = { "$(4624 + $r % 3).0" }
        Ms        = { 40 + $r / 8 }
        Load      = { "$($r % 20),$($r % 10)" }
        Zip       = { "0$(1000 + $r % 5)" }
        Version   = { ('1.1', '1.10')[$r % 2] }
        IsCached  = { $r -lt 50 }
        Took      = { "$(100 + $r)ms" }
        Size      = { $r -lt 5 ? $null : "$(1 + $r) MB" }
        User      = { ("caf`u{e9}", "cafe`u{301}", 'ann')[$r % 3] }
        Sent      = { [long](1000 * [Math]::Floor($i / 2) + 7 * [Math]::Floor($i / 6)) }
        Message   = { $r -lt 70 ? "request $r was served" : "cache missed key $r" }
    }

    function New-Records($Seed) {
        $random = [Random]::new($Seed)
        $names = $columns.Keys | Get-Random -SetSeed $Seed -Count 5
        foreach ($i in 0..299) {
            $record = [ordered]@{ Time = [datetimeoffset]::new(2026, 3, 28, 0, 0, 0, 0).AddMinutes(9 * $i).ToOffset([timespan]::FromHours($i -lt 167 ? 1 : 2)).ToString('o') }
            foreach ($name in $names) {
                $r = $random.Next(100)
                $record[$name] = & $columns[$name]
            }

            [pscustomobject]$record
        }
    }
}

Describe '-Path and the pipeline' {
    It 'agree on random records, seed <_>' -ForEach (1..12) {
        $records = New-Records $_
        $records | Export-Csv TestDrive:/a.csv
        $records | ForEach-Object { $_ | ConvertTo-Json -Compress } | Set-Content TestDrive:/a.jsonl
        $options = @{ Top = 40; FieldKind = @{ Time = 'Hour' }; ErrorAction = 'Stop' }
        $expected = $records | Find-AceAnomaly @options | Show-Results
        $expected.Count | Should -Be 40
        Import-Csv TestDrive:/a.csv | Find-AceAnomaly @options | Show-Results | Should -Be $expected
        foreach ($path in 'TestDrive:/a.csv', 'TestDrive:/a.jsonl') {
            Find-AceAnomaly $path @options | Show-Results | Should -Be $expected
            Import-AceLog $path | Select-Object * | Find-AceAnomaly @options | Show-Results | Should -Be $expected

            $detector = New-AceDetector
            Add-AcePoint $detector $path
            Get-Counters (New-Learned $records @{ Like = $detector }) | Should -Be (Get-Counters $detector)
            $twin = New-AceDetector -Like $detector
            Add-AcePoint $twin $path
            Get-Counters $twin | Should -Be (Get-Counters $detector)
        }
    }

    It 'keep to the log''s own hours through daylight saving' {
        $random = [Random]::new(1)
        0..(24 * 12 * 16) | ForEach-Object {
            $time = [datetimeoffset]::new(2026, 3, 15, 0, 0, 0, 0).AddMinutes(5 * $_)
            $time = $time.ToOffset([timespan]::FromHours($time -lt [datetimeoffset]'2026-03-29T01:00Z' ? 1 : 2))
            [pscustomobject]@{ Time = $time.ToString('o'); Load = ($time.Hour -in 8..17 ? 900 : 100) + $random.Next(60) }
        } | Export-Csv TestDrive:/load.csv
        $options = @{ GroupBy = 'Hour'; TimeProperty = 'Time'; HalfLife = 100000 }
        @(Find-AceAnomaly TestDrive:/load.csv @options | Where-Object Index -GT 4000).Count | Should -BeLessThan 4
        (Import-AceLog TestDrive:/load.csv)[0].Time.ToString('o') | Should -Be '2026-03-15T00:00:00.0000000Z'
    }
}

Describe 'Spellings' {
    It 'takes piped addresses for addresses, in any culture' {
        $records = 1..50 | ForEach-Object { @{ Server = "192.168.100.$(200 + $_ % 3)" } }
        foreach ($options in @{}, @{ Culture = 'de-DE' }) {
            (New-Learned $records $options).Fields.Reason | Should -Be 'addresses'
        }
    }

    It 'takes composed and decomposed accents for one' {
        $composed, $decomposed = "caf`u{e9}", "cafe`u{301}"
        $detector = New-Learned (1..200 | ForEach-Object { @{ Shop = $composed; Message = "the $composed is open again" } })
        @{ Shop = $decomposed; Message = "the $decomposed is open again" } | Test-AceAnomaly $detector -Quiet | Should -BeFalse
        (New-Learned ($composed, $decomposed | ForEach-Object { @{ Shop = $_; Ms = 1 } }) @{ GroupBy = 'Shop' }).GroupCount | Should -Be 1
        "$(Get-OddSketch -Text "le $decomposed noir")" | Should -BeExactly "$(Get-OddSketch -Text "le $composed noir")"
    }

    It 'takes a no-break space (U+<_>) for a plain one' -ForEach '00A0', '2007', '202F' {
        $space = [char][Convert]::ToInt32($_, 16)
        $plain = @{ City = 'New York'; Message = 'the shop is open again' }
        $pasted = @{ City = "New${space}York"; Message = $plain.Message.Replace(' ', $space) }
        $pasted | Test-AceAnomaly (New-Learned (@($plain) * 200)) -Quiet | Should -BeFalse
        (New-Learned ($plain, $pasted) @{ GroupBy = 'City' }).GroupCount | Should -Be 1
        (New-Learned (@($pasted) * 200)).Fields.Where({ $_.Name -eq 'Message' }).Kind | Should -Be 'Text'
    }

    It 'takes full-width letters for plain ones, and warns of a stray full stop' {
        @{ Method = 'ＧＥＴ'; Ms = 45; Bytes = 1000 } | Test-AceAnomaly (New-Learned (New-Requests 200)) -Quiet | Should -BeFalse
        $null = @(New-Requests 50) + @{ Method = 'GET.'; Ms = 45; Bytes = 1000 } | Find-AceAnomaly -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*both 'GET.' and 'GET'*"
    }

    It 'takes the labels 1 and 1.0 for one' {
        $records = 1..80 | ForEach-Object { @{ Size = $_ % 2 * 10 + $_ % 3; Label = ('0', '1', '0.0', '1.0')[$_ % 4] } }
        ($records | New-SketchClassifier -Label Label).Labels | Sort-Object | Should -BeExactly '0', '1'
    }
}
