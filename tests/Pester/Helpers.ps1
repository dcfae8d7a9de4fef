function New-Requests($Count, $Seed = 1) {
    $random = [Random]::new($Seed)
    foreach ($i in 1..$Count) {
        [pscustomobject]@{ Method = $random.Next(4) ? 'GET' : 'POST'; Ms = $random.Next(38, 53); Bytes = $random.Next(900, 1100) }
    }
}

function New-Learned($Records, $Options = @{}) {
    $detector = New-AceDetector @Options
    $Records | Add-AcePoint $detector -ErrorAction Stop
    $detector
}

function Get-UsedFields($Detector) {
    @($Detector.Fields | Where-Object IsUsed | ForEach-Object Name | Sort-Object)
}
