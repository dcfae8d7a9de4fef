BeforeDiscovery {
    $sshd = (Get-Command sshd, /usr/sbin/sshd -ErrorAction Ignore | Select-Object -First 1).Source
    $hasSshd = $sshd -and -not $IsWindows
    if (-not $hasSshd) {
        Write-Host 'Skipping the fleet tests: there is no sshd. On Debian, install openssh-server.'
    }
}

Describe 'Merge-FleetLog over SSH' -Skip:(-not $hasSshd) -ForEach @{ Sshd = $sshd } {
    BeforeAll {
        . $PSScriptRoot/Helpers.ps1
        . $PSScriptRoot/SshHosts.ps1
        $root = (New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "ace-fleet-$(New-Guid)")).FullName
        $hosts = @()
        1..3 | ForEach-Object { $hosts += Start-SshHost $Sshd $root "host$_" }
        $down = $hosts[0].Connection.Clone()
        $down.Port = Get-FreePort

        function Invoke-Fleet($Connection, $Like, $Path) {
            & "$PSScriptRoot/../../examples/Merge-FleetLog.ps1" $Connection -Like $Like -Path $Path -WarningAction SilentlyContinue
        }
    }

    AfterAll {
        $hosts | ForEach-Object { $_.Process.Kill() }
        Remove-Item -LiteralPath $root -Recurse -Force
    }

    It 'brings the module, merges what the hosts learn, and names those that are down or have no log' {
        $like = New-Learned (New-Requests 500)
        0, 1 | ForEach-Object { New-Requests 3000 ($_ + 2) | Export-Csv "$($hosts[$_].Home)/app.csv" }
        $single = New-AceDetector -Like $like
        Add-AcePoint $single "$root/host*/app.csv"

        $fleet = Invoke-Fleet ($hosts.Connection + $down) $like '~/app.csv'

        Get-Counters $fleet.Detector | Should -BeExactly (Get-Counters $single)
        $fleet.Succeeded.PointCount | Should -Be 3000, 3000
        $fleet.Failed.Host | Should -Be (($hosts[2].Connection.Port, $down.Port).ForEach({ "127.0.0.1:$_" }) | Sort-Object)
        "$($fleet.Failed.Reason)" | Should -BeLike '*No file is at*'
        "$($fleet.Failed.Reason)" | Should -BeLike '*Connection refused*'
        @(Get-ChildItem "$root/host*/.ace/*/Ace.psd1").Count | Should -Be 3
    }

    It 'sends a detector to a host and gets one back that goes on learning' {
        $connection, $sent = $hosts[0].Connection, (New-Learned (New-Requests 500))
        $back = Invoke-Command @connection -ArgumentList (Resolve-Path "$PSScriptRoot/../../Ace.psd1").Path, $sent { Import-Module $args[0]; Merge-AceModel $args[1] $args[1] }
        $back.PointCount | Should -Be 1000
        New-Requests 5 | Add-AcePoint $back
        $back | Export-AceModel TestDrive:/back.ace
        $back.PointCount, (Import-AceModel TestDrive:/back.ace).PointCount | Should -Be 1005, 1005
    }

    It 'merges three thirds of kdd99 to the counters of one machine' {
        $packed = "$env:ACE_DATA/network/kdd99.csv.gz"
        if (-not (Test-Path $packed)) {
            Set-ItResult -Skipped -Because "there is no evaluation data in $env:ACE_DATA"
        }

        $header, $rows = [IO.StreamReader]::new([IO.Compression.GZipStream]::new([IO.File]::OpenRead($packed), [IO.Compression.CompressionMode]::Decompress)).ReadToEnd().Split("`n", 2)
        $cuts = 0, ($rows.IndexOf("`n"[0], [int]($rows.Length / 3)) + 1), ($rows.IndexOf("`n"[0], [int]($rows.Length / 1.5)) + 1), $rows.Length
        0..2 | ForEach-Object { [IO.File]::WriteAllText("$($hosts[$_].Home)/kdd.csv", "$header`n" + $rows.Substring($cuts[$_], $cuts[$_ + 1] - $cuts[$_])) }
        $probes = $hosts | ForEach-Object { Import-AceLog "$($_.Home)/kdd.csv" | Select-Object -First 700 }
        $like = New-Learned $probes @{ ExcludeProperty = 'label' }
        $single = New-AceDetector -Like $like
        Add-AcePoint $single $packed

        $fleet = Invoke-Fleet ($hosts.Connection + $down) $like '~/kdd.csv'

        $fleet.Detector.PointCount | Should -Be 494021
        Get-Counters $fleet.Detector | Should -BeExactly (Get-Counters $single)
        $fleet.Failed.Host | Should -Be "127.0.0.1:$($down.Port)"
    }
}
