# The records from which the files in Fixtures/format1 were made, by the release that wrote format 1. They must not change.
function New-Visits($Count, $Seed) {
    $random = [Random]::new($Seed)
    foreach ($i in 1..$Count) {
        [pscustomobject]@{
            Method  = $random.Next(4) ? 'GET' : 'POST'
            Ms      = $random.Next(38, 53)
            Message = $random.Next(3) ? "request $($random.Next(999)) was served" : 'the cache was missed'
        }
    }
}

# Format 1 knew these with a decomposed accent, a rounded id, and the UTC hour of a file's time.
function New-Spellings($Count, $Seed) {
    $random = [Random]::new($Seed)
    foreach ($i in 1..$Count) {
        $time = [datetimeoffset]::new(2026, 3, 2, 8 + $i % 2, $i % 60, 0, [timespan]::FromHours(1))
        [pscustomobject]@{ Time = $time.ToString('o'); Shop = "cafe`u{301}"; tenant_id = 1234567890123456789; Ms = 500 * ($i % 2) + $random.Next(20) }
    }
}

function New-Offices($Count) {
    foreach ($i in 1..$Count) {
        $time = [datetimeoffset]::new(2026, 1, 5, 9 + $i % 8, 0, 0, [timespan]::FromHours(5))
        [pscustomobject]@{ Time = $time.ToString('o'); Server = "192.168.100.$(200 + $i % 3)" }
    }
}

function Get-SyslogText($From, $To) {
    -join ($From..$To | ForEach-Object { "2026-03-02T10:00:00Z web app[1]: step $_ at 20%`r  100%`r`n" })
}

function New-LogLines($Count, $Seed) {
    $random = [Random]::new($Seed)
    foreach ($i in 1..$Count) {
        $time = ([datetime]'2026-03-02 10:00').AddSeconds($i).ToString('yyyy-MM-dd HH:mm:ss,fff', [cultureinfo]::InvariantCulture)
        $thread = ('main', 'alpha', 'beta')[$random.Next(3)]
        $i % 2 ? "$time INFO  [$thread] shop.Db - Query $i took $($random.Next(20, 80)) ms" : "$time INFO  [$thread] shop.Cart - Stored basket $i"
    }
}
