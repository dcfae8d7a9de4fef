<#
.SYNOPSIS
Makes a synthetic web request log with four planted incidents. The same log comes out every time.

.EXAMPLE
./examples/New-SampleLog.ps1 | Export-Csv requests.csv
#>
[CmdletBinding()]
param()

$random = [Random]::new(1)
$start = [datetime]::new(2026, 3, 2, 8, 0, 0, [DateTimeKind]::Utc)
$pages = @(
    @{ Path = '/home'; Ms = 45; Bytes = 5200 }
    @{ Path = '/home'; Ms = 45; Bytes = 5200 }
    @{ Path = '/search'; Ms = 180; Bytes = 21000 }
    @{ Path = '/health'; Ms = 4; Bytes = 120 }
)
$incidents = @{
    1200 = @{ Path = '/home'; Ms = 9000; Bytes = 5100 }
    2500 = @{ Method = 'TRACE' }
    3300 = @{ Path = '/health'; Ms = 4; Bytes = 20500 }
    4100 = @{ Status = 503 }
}

function Get-Near([double] $Typical) {
    [int]($Typical * (0.7 + 0.3 * ($random.NextDouble() + $random.NextDouble())))
}

foreach ($row in 0..4999) {
    $page = $pages[$random.Next($pages.Count)]
    $request = [ordered]@{
        Time   = $start.AddSeconds(7 * $row).ToString('s') + 'Z'
        Method = $random.Next(10) ? 'GET' : 'POST'
        Path   = $page.Path
        Status = $random.Next(25) ? 200 : 404
        Ms     = Get-Near $page.Ms
        Bytes  = Get-Near $page.Bytes
    }
    foreach ($field in $incidents[$row].Keys) {
        $request[$field] = $incidents[$row][$field]
    }

    [pscustomobject]$request
}
