# Real OpenSSH servers on loopback ports, each with its own keys and home folder.

function Get-FreePort {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $listener.LocalEndpoint.Port
    $listener.Stop()
}

function Start-SshHost($Sshd, $Root, $Name) {
    $folder = (New-Item -ItemType Directory "$Root/$Name").FullName
    'server', 'client' | ForEach-Object { ssh-keygen -q -t ed25519 -N '' -f "$folder/$_" }
    $port = Get-FreePort
    "[127.0.0.1]:$port $(Get-Content "$folder/server.pub")" | Set-Content "$folder/known_hosts"
    @"
ListenAddress 127.0.0.1:$port
HostKey $folder/server
AuthorizedKeysFile $folder/client.pub
PidFile none
StrictModes no
PasswordAuthentication no
KbdInteractiveAuthentication no
SetEnv HOME=$folder POWERSHELL_TELEMETRY_OPTOUT=1 POWERSHELL_UPDATECHECK=Off
Subsystem powershell $(Get-PwshCommand) -sshs -NoLogo -NoProfile
"@ | Set-Content "$folder/sshd_config"

    # As root, sshd wants the empty folder that its service would have made.
    if ([Environment]::IsPrivilegedProcess -and $IsLinux) {
        $null = New-Item -ItemType Directory /run/sshd -Force
    }

    # Its output goes to files, so that a server that outlives a broken run cannot hold the caller's pipe open.
    $null = New-Item "$folder/sshd.txt"
    $process = Start-Process $Sshd '-D', '-f', "$folder/sshd_config", '-E', "$folder/sshd.txt" -PassThru -RedirectStandardOutput "$folder/out.txt" -RedirectStandardError "$folder/err.txt"
    while (-not (Select-String 'Server listening' "$folder/sshd.txt" -Quiet)) {
        if ($process.WaitForExit(50)) {
            throw "sshd did not start: $(Get-Content "$folder/sshd.txt")"
        }
    }

    $options = @{ UserKnownHostsFile = "$folder/known_hosts"; IdentitiesOnly = 'yes' }
    @{ Process = $process; Home = $folder; Connection = @{ HostName = '127.0.0.1'; Port = $port; KeyFilePath = "$folder/client"; Options = $options } }
}
