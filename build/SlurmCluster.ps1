# A two-node Slurm cluster on loopback that shares nothing with any other on the machine. Dot-source it. It needs Debian and root.
. "$PSScriptRoot/Debian.ps1"

# Installs what is missing without starting Debian's services, now or at the next boot.
function Install-Slurm {
    if (-not $IsLinux -or -not (Test-Path /usr/bin/apt-get) -or (id -u) -ne 0) { throw 'The Slurm cluster needs Debian or Ubuntu, and root.' }
    $missing = @(Get-MissingPackage munge, slurmctld, slurmd, slurm-client)
    if (-not $missing) { return }

    $policy = '/usr/sbin/policy-rc.d'
    $saved = "$policy.before-signfull"
    $needsPolicy = -not (Test-Path $policy) -or ($missing | Where-Object { & $policy $_ start *>$null; $LASTEXITCODE -ne 101 })
    if ($needsPolicy -and (Test-Path $policy)) { Move-Item $policy $saved }
    try {
        if ($needsPolicy) {
            Set-Content $policy '#!/bin/sh', 'exit 101'
            chmod 755 $policy
        }
        Install-DebianPackage $missing
        $missing -ne 'slurm-client' | ForEach-Object { update-rc.d $_ disable *>$null }
    }
    finally {
        if ($needsPolicy) { Remove-Item $policy }
        if ($needsPolicy -and (Test-Path $saved)) { Move-Item $saved $policy }
    }
}

function Wait-Until([string] $What, [scriptblock] $Condition, [int] $Seconds = 60) {
    $deadline = [datetime]::UtcNow.AddSeconds($Seconds)
    while (-not (& $Condition)) {
        if ([datetime]::UtcNow -gt $deadline) { throw "Gave up waiting for $What." }
        Start-Sleep -Milliseconds 100
    }
}

function Get-SlurmConfiguration([string] $Folder) {
    # Held together, so that the three ports differ.
    $listeners = 1..3 | ForEach-Object { $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0); $listener.Start(); $listener }
    $ports = $listeners.LocalEndpoint.Port
    $listeners.Stop()
    $name = [Environment]::MachineName

    # With NoInAddrAny the daemons listen on whatever the host's name resolves to. .NET's own lookup would add every interface.
    $addresses = @(getent ahostsv4 ([Net.Dns]::GetHostName()) | ForEach-Object { [ipaddress] (-split $_)[0] })
    if (-not $addresses -or $addresses.Where({ -not [ipaddress]::IsLoopback($_) })) {
        throw "The name '$name' does not resolve to loopback alone, and the daemons would listen on its address. Map it to 127.0.0.1 in /etc/hosts."
    }
    @"
ClusterName=signfull
SlurmctldHost=$name($($addresses[0]))
SlurmctldPort=$($ports[0])
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$Folder/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/pgid
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
AccountingStorageType=accounting_storage/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=1024
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
StateSaveLocation=$Folder/state
SlurmdSpoolDir=$Folder/spool-%n
SlurmctldPidFile=$Folder/slurmctld.pid
SlurmdPidFile=$Folder/%n.pid
NodeName=node1 NodeHostname=$name NodeAddr=$($addresses[0]) Port=$($ports[1]) CPUs=1 RealMemory=8192
NodeName=node2 NodeHostname=$name NodeAddr=$($addresses[0]) Port=$($ports[2]) CPUs=1 RealMemory=8192
PartitionName=main Nodes=node1,node2 Default=YES State=UP
PartitionName=night Nodes=node1,node2 State=UP
"@
}

# Runs a script block with SLURM_CONF naming the cluster, and then stops its jobs and daemons, however the block ends.
function Use-SlurmCluster([scriptblock] $Action) {
    Install-Slurm
    $folder = [IO.Directory]::CreateTempSubdirectory('signfull-slurm-').FullName
    $before = $env:SLURM_CONF
    $daemons = [Collections.Generic.List[Diagnostics.Process]]::new()
    $isUp = $false

    # The kernel signals each daemon if its parent thread ends, so none outlives even a killed shell.
    function Start-Daemon([string] $Name, [string[]] $Command) {
        $arguments = '-c', 'log=$1; shift; exec setpriv --pdeathsig TERM "$@" >"$log" 2>&1 </dev/null', 'sh', "$folder/$Name.log"
        $daemons.Add([Diagnostics.Process]::Start('/bin/sh', [string[]] ($arguments + $Command)))
    }

    try {
        $env:SLURM_CONF = "$folder/slurm.conf"
        Set-Content $env:SLURM_CONF (Get-SlurmConfiguration $folder)
        $null = New-Item "$folder/state", "$folder/spool-node1", "$folder/spool-node2" -ItemType Directory
        /usr/sbin/mungekey --create "--keyfile=$folder/munge.key"

        # Forced, since munged expects a socket that every user can reach, and this one is root's alone.
        Start-Daemon munged '/usr/sbin/munged', '--foreground', '--force', "--socket=$folder/munge.socket", "--key-file=$folder/munge.key",
            "--pid-file=$folder/munged.pid", "--seed-file=$folder/munged.seed"
        Wait-Until munged { Test-Path "$folder/munge.socket" }
        Start-Daemon slurmctld '/usr/sbin/slurmctld', '-D', '-c'
        'node1', 'node2' | ForEach-Object { Start-Daemon $_ '/usr/sbin/slurmd', '-D', '-N', $_ }
        Wait-Until 'two idle nodes' {
            if ($daemons.HasExited -contains $true) { throw 'A daemon of the cluster has stopped.' }
            (sinfo --noheader --partition=main '--format=%D %t' 2>$null) -eq '2 idle'
        }
        $isUp = $true
        & $Action
    }
    catch {
        if (-not $isUp) { Get-ChildItem $folder -Filter *.log | ForEach-Object { Write-Warning "$($_.Name):`n$((Get-Content $_ -Tail 10) -join "`n")" } }
        throw
    }
    finally {
        if ($isUp) {
            scancel --quiet --user=root
            try { Wait-Until 'the jobs to end' { -not (squeue --noheader) } -Seconds 20 } catch { Write-Warning $_ }
        }
        $daemons.Reverse()
        foreach ($daemon in $daemons.Where({ -not $_.HasExited })) {
            sh -c 'kill -TERM "$1"' sh $daemon.Id
            if (-not $daemon.WaitForExit(10000)) { $daemon.Kill() }
        }
        $env:SLURM_CONF = $before
        Remove-Item $folder -Recurse -Force
    }
}
