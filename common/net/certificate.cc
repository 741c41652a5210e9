#include "common/net/certificate.h"

#include <fmt/format.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <memory>

#include "common/base/errors.h"

namespace mirrorlab::net {
namespace {

template <typename Object>
auto Owned(Object* object, void (*release)(Object*)) {
  return std::unique_ptr<Object, void (*)(Object*)>(object, release);
}

auto Source(const std::string& text) {
  return Owned(BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free_all);
}

int NoPassphrase(char*, int, int, void*) { return -1; }

auto CertificateIn(const std::string& pem) {
  return Owned(PEM_read_bio_X509(Source(pem).get(), nullptr, NoPassphrase, nullptr), X509_free);
}

void Must(bool worked) {
  if (!worked) Fail("OpenSSL could not make the certificate");
}

template <typename Write>
std::string PemFrom(Write write) {
  const auto sink = Owned(BIO_new(BIO_s_mem()), BIO_free_all);
  Must(sink && write(sink.get()) == 1);
  char* text = nullptr;
  const auto size = static_cast<size_t>(BIO_get_mem_data(sink.get(), &text));
  return {text, size};
}

std::string AlternativeName(const std::string& host) {
  if (Owned(a2i_IPADDRESS(host.c_str()), ASN1_OCTET_STRING_free)) return "IP:" + host;
  const auto fits = [](unsigned char byte) { return std::isalnum(byte) != 0 || byte == '-' || byte == '.'; };
  if (host.empty() || !std::ranges::all_of(host, fits)) {
    Refuse("\"{}\" is not a host's name or address. Give it without a port.", host);
  }
  return "DNS:" + host;
}

}  // namespace

KeyPair MakeCertificate(const std::vector<std::string>& hosts, int days) {
  std::string names;
  for (const std::string& host : hosts) names += (names.empty() ? "" : ",") + AlternativeName(host);
  const auto key = Owned(EVP_EC_gen("P-256"), EVP_PKEY_free);
  const auto owned = Owned(X509_new(), X509_free);
  const auto serial = Owned(BN_new(), BN_free);
  X509* certificate = owned.get();
  Must(key && owned && serial && BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1);
  X509_set_version(certificate, X509_VERSION_3);
  BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(certificate));
  X509_time_adj_ex(X509_getm_notBefore(certificate), -1, 0, nullptr);  // For clocks that are behind.
  X509_time_adj_ex(X509_getm_notAfter(certificate), days, 0, nullptr);
  X509_NAME* subject = X509_get_subject_name(certificate);
  X509_NAME_add_entry_by_txt(subject, "CN", MBSTRING_ASC, reinterpret_cast<const unsigned char*>("mirrorlab"), -1, -1,
                             0);
  X509_set_issuer_name(certificate, subject);
  X509_set_pubkey(certificate, key.get());
  for (const auto& [kind, value] : {std::pair{NID_subject_alt_name, names.c_str()},
                                    {NID_basic_constraints, "critical,CA:FALSE"},
                                    {NID_ext_key_usage, "serverAuth"}}) {
    const auto extension = Owned(X509V3_EXT_conf_nid(nullptr, nullptr, kind, value), X509_EXTENSION_free);
    Must(extension && X509_add_ext(certificate, extension.get(), -1) == 1);
  }
  Must(X509_sign(certificate, key.get(), EVP_sha256()) > 0);
  return {PemFrom([&](BIO* sink) { return PEM_write_bio_X509(sink, certificate); }), PemFrom([&](BIO* sink) {
            return PEM_write_bio_PrivateKey(sink, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
          })};
}

std::string FingerprintOf(const std::string& certificate_pem) {
  const auto certificate = CertificateIn(certificate_pem);
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (!certificate || X509_digest(certificate.get(), EVP_sha256(), digest.data(), nullptr) != 1) return "";
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

bool Matches(const KeyPair& pair) {
  const auto certificate = CertificateIn(pair.certificate_pem);
  const auto key =
      Owned(PEM_read_bio_PrivateKey(Source(pair.key_pem).get(), nullptr, NoPassphrase, nullptr), EVP_PKEY_free);
  return certificate && key && X509_check_private_key(certificate.get(), key.get()) == 1;
}

}  // namespace mirrorlab::net
