// Times FAISS on the codes and queries that SignFull's benchmark wrote, one request at a time.
//
// Usage: scan BITS CODES QUERIES, where CODES holds sign codes and QUERIES holds BITS floats a query.
// It prints FAISS's version and SIMD level, and then answers each input line
//     INDEX THREADS QUERIES PER_CALL TOP
// with a line of the seconds taken and each query's hits.
#include <faiss/IndexBinaryFlat.h>
#include <faiss/IndexPQ.h>
#include <faiss/IndexPQFastScan.h>
#include <faiss/utils/simd_levels.h>
#include <omp.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

template <typename T>
static std::vector<T> read_all(const char* path) {
    std::vector<T> values(std::filesystem::file_size(path) / sizeof(T));
    std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
    return values;
}

// A product quantizer whose 16 centroids are the sign patterns of four coordinates. Its codes are then
// the sign codes themselves, and its L2 ranking is the sign-full ranking.
static faiss::IndexPQ sign_quantizer(int bits, const std::vector<uint8_t>& codes) {
    faiss::IndexPQ index(bits, bits / 4, 4);
    for (size_t i = 0; i < index.pq.centroids.size(); i++) {
        index.pq.centroids[i] = (i / 4 % 16) >> (i % 4) & 1 ? 1 : -1;
    }
    index.is_trained = true;
    index.add_sa_codes(codes.size() / (bits / 8), codes.data(), nullptr);
    return index;
}

int main(int argc, char** argv) {
    if (argc != 4) {
        std::cerr << "Usage: scan BITS CODES QUERIES\n";
        return 2;
    }

    const int bits = std::stoi(argv[1]);
    const auto codes = read_all<uint8_t>(argv[2]);
    const auto queries = read_all<float>(argv[3]);
    std::vector<uint8_t> query_signs(queries.size() / 8);
    for (size_t i = 0; i < queries.size(); i++) {
        query_signs[i / 8] |= (queries[i] >= 0) << (i % 8);
    }

    const faiss::IndexPQ quantizer = sign_quantizer(bits, codes);
    const faiss::IndexPQFastScan fast_scan(quantizer);
    faiss::IndexBinaryFlat hamming(bits);
    hamming.add(quantizer.ntotal, codes.data());
    std::cout << "FAISS " << VERSION_STRING << ", SIMD level " << faiss::SIMDConfig::get_level_name() << std::endl;

    std::string index;
    for (size_t threads, count, per_call, top; std::cin >> index >> threads >> count >> per_call >> top;) {
        omp_set_num_threads(threads);
        std::vector<faiss::idx_t> hits(count * top);
        std::vector<float> distances(count * top);
        std::vector<int32_t> differences(count * top);
        const auto start = std::chrono::steady_clock::now();
        for (size_t first = 0; first < count; first += per_call) {
            if (index == "IndexPQFastScan") {
                fast_scan.search(per_call, &queries[first * bits], top, &distances[first * top], &hits[first * top]);
            } else {
                hamming.search(per_call, &query_signs[first * bits / 8], top, &differences[first * top], &hits[first * top]);
            }
        }

        std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        for (const auto hit : hits) {
            std::cout << ' ' << hit;
        }
        std::cout << std::endl;
    }
}
