BeforeDiscovery {
    $hasAlertmanager = @(Get-Command prometheus-alertmanager, promtool -ErrorAction Ignore).Count -ge 2
    $sshd = (Get-Command sshd, /usr/sbin/sshd -ErrorAction Ignore | Select-Object -First 1).Source
}

BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    . "$PSScriptRoot/SshHosts.ps1"
    $manifest = (Resolve-Path "$PSScriptRoot/../../Ace.psd1").Path

    # Calm for a while, then a failure, then calm until it has ended.
    function New-Outage($From, $Text = 'FATAL Host: Out of memory') {
        New-CalmLines $From 700
        New-LogLine ($From + 700) $Text
        New-CalmLines ($From + 701) 1299
    }

    function Get-Words($Incidents) { @($Incidents | ForEach-Object { "$($_.State) $($_.Title) $($_.RaisedIndex)" }) }
}

Describe 'With -StatePath' {
    BeforeEach { $folder = (New-Item "$TestDrive/$(New-Guid)" -ItemType Directory).FullName }

    It 'tells what one stream does, across cuts and rotations of two files' {
        $web = @(New-Outage 0; New-Outage 2000 'FATAL Host: Deadlock in the pool')
        $db = 0..3999 | ForEach-Object { (New-LogLine $_ 'INFO Db: Checkpoint done') -replace 'Z', '.5Z' }
        $null = New-Item "$folder/whole", "$folder/logs" -ItemType Directory
        $web | Set-Content "$folder/whole/web.log"
        $db | Set-Content "$folder/whole/db.log"
        $whole = Get-Words (Find-AceIncident "$folder/whole" -Stream)
        $whole.Count | Should -Be 4

        $cuts = 0, 300, 700, 701, 1250, 2690, 2705, 3999, 4000
        $told = foreach ($run in 1..($cuts.Count - 1)) {
            $part = $cuts[$run - 1]..($cuts[$run] - 1)
            $web[$part] | Add-Content "$folder/logs/web.log"
            $db[$part] | Add-Content "$folder/logs/db.log"
            if ($run % 3 -eq 0) {
                Move-Item "$folder/logs/web.log" "$folder/logs/web.log.$run"
            }

            Get-ChildItem "$folder/logs" | ForEach-Object { $_.LastWriteTime = $_.LastWriteTime.AddMinutes(-1) }
            Find-AceIncident "$folder/logs" -StatePath "$folder/logs/state.ace" 6> $null
        }
        Get-Words $told | Should -Be $whole
    }

    It 'learns the past in its first run, and tells only what is still going on' {
        @(New-Outage 0; New-CalmLines 2000 2000; New-LogLine 4000 'FATAL Host: Disk is corrupt') | Set-Content "$folder/app.log"
        Get-Words (Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace" -InformationVariable notes 6> $null) | Should -Be 'New Disk is corrupt 4000'
        "$notes" | Should -BeLike '*It had 1 incident, now over*'
    }

    It 'tells an incident again if the command after it failed, and keeps its settings' {
        New-CalmLines 0 700 | Set-Content "$folder/app.log"
        $check = { Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace" @args 6> $null }
        & $check
        New-LogLine 700 'FATAL Host: Out of memory' | Add-Content "$folder/app.log"
        { & $check | ForEach-Object { throw 'The pager is down.' } } | Should -Throw 'The pager is down.'
        (& $check).State | Should -Be 'New'
        & $check | Should -BeNullOrEmpty
        { & $check -Session 'request \d+' } | Should -Throw -ErrorId 'InvalidSetting,*'
    }

    It 'does not read a log again because it was backed up' {
        New-Outage 0 | Set-Content "$folder/app.log"
        Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace" 6> $null
        Copy-Item "$folder/app.log" "$folder/backup.txt"
        New-CalmLines 2000 1 | Add-Content "$folder/app.log"
        Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace" 6> $null | Should -BeNullOrEmpty
        (Import-AceModel "$folder/state.ace").RecordCount | Should -Be 2001
    }

    It 'loses no incident to Select-Object -First' {
        New-CalmLines 0 700 | Set-Content "$folder/app.log"
        Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace" 6> $null
        New-Outage 700 | Add-Content "$folder/app.log"
        (Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace" | Select-Object -First 1).State | Should -Be 'New'
        (Find-AceIncident "$folder/app.log" -StatePath "$folder/state.ace").State | Should -Be 'New', 'Ended'
    }

    It 'loses no incident when runs are killed' {
        $kills = $env:ACE_KILLS ? [int]$env:ACE_KILLS : 6
        $random = [Random]::new(1)
        $check = "Find-AceIncident '$folder/app.log' -StatePath '$folder/state.ace' 3> `$null 6> `$null | ForEach-Object { `"`$(`$_.State) `$(`$_.Start.Ticks)`" | Add-Content '$folder/told.txt' }"
        New-CalmLines 0 700 | Set-Content "$folder/app.log"
        $runTime = (Measure-Command { (Start-Pwsh $check).WaitForExit() }).TotalMilliseconds
        $killed = 0
        for ($round = 0; $killed -lt $kills; $round++) {
            $name = -join (1..8).ForEach({ [char]$random.Next(104, 122) })
            New-Outage (700 + 2000 * $round) "FATAL Host: $name crashed" | Add-Content "$folder/app.log"
            $run = Start-Pwsh $check
            if (-not $run.WaitForExit([int]($runTime * (0.4 + 0.7 * $random.NextDouble())))) {
                $run.Kill()
                $killed++
            }

            $run.WaitForExit()
        }

        (Start-Pwsh $check).WaitForExit()
        @((Get-Content "$folder/told.txt") -like 'New *' | Select-Object -Unique).Count | Should -Be $round
    }
}

Describe 'With -Wait' {
    It 'raises a silence by the clock, and makes an alert of it at once' {
        New-CalmLines 0 300 ([datetime]::UtcNow.AddSeconds(-300)) | Set-Content "$TestDrive/live.log"
        $seen = [Management.Automation.PSDataCollection[psobject]]::new()
        $shell = [powershell]::Create().AddScript("Import-Module '$manifest'; Find-AceIncident '$TestDrive/live.log' -Wait -StatePath '$TestDrive/live.ace' | ConvertTo-AceAlert Markdown")
        $null = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]]$null, $seen)
        Wait-Until { $seen.Count }
        Start-Sleep 1
        $shell.Stop()
        "$seen" | Should -BeLike '*Silence: no records at all*'
        (Import-AceModel "$TestDrive/live.ace").OpenIncidents | Should -Be 1
    }
}

Describe 'A monitor' {
    It 'goes on through a job and Clixml, with its rules' {
        $monitor = New-AceMonitor -Ignore '*Deadlock*'
        New-CalmLines 0 700 | Find-AceIncident -Monitor $monitor
        $monitor = Start-Job { Import-Module $using:manifest; $args[0] } -ArgumentList $monitor | Receive-Job -Wait -AutoRemoveJob
        $monitor | Export-Clixml "$TestDrive/monitor.xml"
        $monitor = Import-Clixml "$TestDrive/monitor.xml"
        $told = @(New-Outage 700 'FATAL Host: Deadlock in the pool'; New-Outage 2700) | Find-AceIncident -Monitor $monitor -Verbose 4>&1
        "$($told -match 'Ignored')" | Should -Be "Ignored 1 incident by '*Deadlock*'."
        (Get-Words $told.Where({ $_.Id }))[0], $monitor.RecordCount | Should -Be 'New Out of memory 3400', 4700
        { Merge-AceModel $monitor $monitor } | Should -Throw '*Merge-AceIncident*'
    }
}

Describe 'Alerts and reports' {
    BeforeAll {
        $hostile = 'FATAL Db: Login failed "}\ <!channel> <img src=x onerror=alert(1)> Server=db;Password=hunter;'
        $told = @(New-Outage 0 $hostile | Find-AceIncident -Stream)
    }

    It 'mask secrets and keep text as text, also after remoting' {
        $told = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($told))
        $told | Export-AceReport "$TestDrive/report.html"
        $page = Get-Content "$TestDrive/report.html" -Raw
        foreach ($text in @([Enum]::GetNames([Ace.Alerts.AlertFormat]).ForEach({ $told | ConvertTo-AceAlert $_ })) + $page) {
            $text | Should -Match 'Login failed'
            $text | Should -Not -Match 'hunter|<!channel|<img'
        }

        [regex]::Matches($page, '<article').Count | Should -Be 1
        $told | ConvertTo-AceAlert Markdown -ShowSecrets | Should -Match 'hunter'
    }

    It 'give no body for no incidents, but a file of metrics that says so' {
        @() | ConvertTo-AceAlert Slack | Should -BeNullOrEmpty
        @() | ConvertTo-AceAlert Prometheus | Should -Match '(?m)^ace_incidents_open 0$'
        { Get-Date | ConvertTo-AceAlert Slack -ErrorAction Stop } | Should -Throw -ErrorId 'NotAnIncident,*'
    }

    It 'draw a metric over its expected band' {
        0..399 | ForEach-Object { [pscustomobject]@{ Time = ([datetime]'2026-03-02').AddMinutes($_); Cpu = $_ -eq 350 ? 99 : 20 + $_ * 7 % 5 } } |
            Find-AceIncident | Export-AceReport "$TestDrive/metric.html"
        Get-Content "$TestDrive/metric.html" -Raw | Should -Match '<polygon class="band" points="[\d., ]{500,}"/><polyline'
    }

    It 'are accepted by promtool' -Skip:(-not $hasAlertmanager) {
        $told[0] | ConvertTo-AceAlert Prometheus | promtool check metrics 2>&1 | Should -BeNullOrEmpty
        $LASTEXITCODE | Should -Be 0
    }

    It 'fire in Alertmanager, and resolve when the incident ends' -Skip:(-not $hasAlertmanager) {
        "route: { receiver: nobody }`nreceivers: [{ name: nobody }]" | Set-Content "$TestDrive/alertmanager.yml"
        $address = "127.0.0.1:$(Get-FreePort)"
        $arguments = "--config.file=$TestDrive/alertmanager.yml", "--storage.path=$TestDrive/alerts", "--web.listen-address=$address", '--cluster.listen-address='
        $server = Start-Process prometheus-alertmanager $arguments -PassThru -RedirectStandardOutput "$TestDrive/out.txt" -RedirectStandardError "$TestDrive/err.txt"
        function Invoke-Alerts { Invoke-RestMethod "http://$address/api/v2/alerts" -NoProxy -ContentType application/json @args | Write-Output }
        try {
            Wait-Until { try { $null = Invoke-Alerts; $true } catch { $false } }
            Invoke-Alerts -Method Post -Body ($told[0] | ConvertTo-AceAlert Alertmanager)
            $firing = Invoke-Alerts
            $firing.labels.id, $firing.status.state | Should -Be $told[0].Id, 'active'
            Invoke-Alerts -Method Post -Body ($told[-1] | ConvertTo-AceAlert Alertmanager)
            Invoke-Alerts | Should -BeNullOrEmpty
        }
        finally {
            $server.Kill()
            $server.WaitForExit()
        }
    }
}

Describe 'Merge-AceIncident' {
    It 'folds hosts that logged the same failures in another order, and keeps an incident open while any host has it' {
        $errors = 'FATAL Db: Journal is corrupt', 'FATAL Db: Shutting down after a panic'
        $first = @(New-CalmLines 0 700; $errors.ForEach({ New-LogLine 700 $_ }); New-CalmLines 701 900) | Find-AceIncident
        $second = @(New-CalmLines 0 700; $errors[1, 0].ForEach({ New-LogLine 700 $_ })) | Find-AceIncident
        $first.Id | Should -Not -Be $second.Id
        $merged = @(($first | Add-Member PSComputerName web1 -PassThru), ($second | Add-Member PSComputerName web2 -PassThru) | Merge-AceIncident)
        "$($merged.Hosts)", $merged.State, $merged.Occurrences, $merged.Count | Should -Be 'web1 web2', 'Ongoing', 4, 1
        $first.Hosts | Should -BeNullOrEmpty
    }

    It 'keeps each host''s own state for Alertmanager' {
        $new, $ended = New-Outage 0 | Find-AceIncident -Stream
        $told = (('a', $new), ('b', $ended), ('c', $new), ('c', $ended)).ForEach({ $_[1] | Select-Object * | Add-Member PSComputerName $_[0] -PassThru })
        $alerts = $told | Merge-AceIncident | ConvertTo-AceAlert Alertmanager | ConvertFrom-Json
        $alerts.ForEach({ "$($_.labels.instance) $([Math]::Round(($_.endsAt.ToUniversalTime() - [datetime]::UtcNow).TotalMinutes / 5) + 0)" }) | Should -Be 'a 2016', 'b 0', 'c 1'
    }

    It 'gathers a fleet over SSH, with one host down' -Skip:(-not $sshd -or $IsWindows) -ForEach @{ Sshd = $sshd } {
        $hosts = 1..3 | ForEach-Object { Start-SshHost $Sshd $TestDrive "host$_" }
        try {
            $down = $hosts[0].Connection.Clone()
            $down.Port = Get-FreePort
            foreach ($server in $hosts) {
                @(New-CalmLines 0 700; New-LogLine 700 'FATAL Db: Cannot reach the database'; New-CalmLines 701 600) | Set-Content "$($server.Home)/app.log"
            }

            New-LogLine 1301 'FATAL Disk: Read-only file system' | Add-Content "$($hosts[2].Home)/app.log"
            $merged = & "$PSScriptRoot/../../examples/Find-FleetIncident.ps1" ($hosts.Connection + $down) -Path '~/app.log' -Module $manifest -ErrorVariable problems 2> $null
            $merged.ForEach({ "$($_.Title) $($_.Hosts.Count)" }) | Should -Be 'Read-only file system 1', 'Cannot reach the database 3'
            $merged[0].Hosts | Should -Be "127.0.0.1:$($hosts[2].Connection.Port)"
            "$problems" | Should -BeLike "*$($down.Port)*Connection refused*"
        }
        finally {
            $hosts | ForEach-Object { $_.Process.Kill() }
        }
    }
}
