# Takes a contact, a domain and a host through their lives with Net::EPP.
# Usage: perl net_epp.pl PORT CERTIFICATE
use strict;
use warnings;

use Net::EPP;
use Net::EPP::Simple;

my ($port, $certificate) = @ARGV;
my ($contact, $domain, $host) = ('net-epp', 'net-epp.example', 'ns.net-epp.example');

sub expect {
    my ($step, $found, $wanted) = @_;
    $found //= 'nothing';
    die "$step: found $found, wanted $wanted ($Net::EPP::Simple::Error)\n" if $found ne $wanted;
}

sub code { expect($_[0], $Net::EPP::Simple::Code, $_[1]) }

my $epp = Net::EPP::Simple->new(
    host => '127.0.0.1', port => $port, verify => 1, ca_file => $certificate,
    user => 'ClientX', pass => 'foo-BAR2', timeout => 60, load_config => 0,
);
code('login', 1000);

expect('check contact', $epp->check_contact($contact), 1);
$epp->create_contact({
    id => $contact, voice => '+47.12345678', fax => '', email => 'desk@one.example', authInfo => '2fooBAR',
    postalInfo => { int => {
        name => 'Front Desk', org => 'One',
        addr => { street => ['1 Main Street'], city => 'Oslo', sp => 'Oslo', pc => '0150', cc => 'NO' },
    } },
});
code('create contact', 1000);

# Net::EPP puts an empty add, rem and chg in every contact update, which RFC 5733 does not allow.
my $update = Net::EPP::Frame::Command::Update::Contact->new;
$update->setContact($contact);
$update->chgAuthInfo('3fooBAR');
$_->unbindNode for grep { !$_->hasChildNodes } $update->add, $update->rem;
expect('update contact', $epp->request($update)->code, 1000);
expect('contact info', $epp->contact_info($contact)->{authInfo}, '3fooBAR');

expect('check domain', $epp->check_domain($domain), 1);
my $create = { name => $domain, period => 2, registrant => $contact, contacts => { tech => $contact }, authInfo => '2fooBAR' };
$epp->create_domain($create);
code('create domain', 1000);
expect('check domain again', $epp->check_domain($domain), 0);
$epp->create_domain($create);
code('create domain again', 2302);

expect('check host', $epp->check_host($host), 1);
$epp->create_host({ name => $host, addrs => [{ ip => '192.0.2.1', version => 'v4' }] });
code('create host', 1000);
$epp->update_host({ name => $host, add => { addrs => [{ ip => '2001:db8::1', version => 'v6' }] } });
code('update host', 1000);
expect('host info', scalar @{ $epp->host_info($host)->{addrs} }, 2);

$epp->update_domain({ name => $domain, add => { ns => [$host], status => ['clientHold'] } });
code('update domain', 1000);
my $info = $epp->domain_info($domain);
expect('domain info', "@{ $info->{ns} } @{ $info->{status} } $info->{registrant}", "$host clientHold $contact");

$epp->update_domain({ name => $domain, rem => { ns => [$host], contacts => { tech => $contact } }, chg => { registrant => '' } });
code('unlink', 1000);
$epp->delete_host($host);
code('delete host', 1000);
$epp->delete_contact($contact);
code('delete contact', 1000);
$epp->delete_domain($domain);
code('delete domain', 1001);
expect('deleted domain', "@{ $epp->domain_info($domain)->{status} }", 'pendingDelete');
expect('logout', $epp->logout, 1);

print "Net::EPP $Net::EPP::VERSION: login, check, create, info, update and delete passed\n";
