// The vector type that kernels are written in. In plain C it is one float.
//
// Vec takes the arithmetic operators, also with a float on one side. Loads and stores need no
// alignment. Arrays from buffers.h are padded, so a loop may run on to the next whole vector.
#ifndef KALM_SIMD_H
#define KALM_SIMD_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline int32_t pair_bits(const int16_t* pair) {
    int32_t both = 0;
    memcpy(&both, pair, sizeof both);
    return both;
}

#if defined(KALM_SIMD_AVX2)
#include <immintrin.h>
#define KERNEL(name) name##_avx2
#define VEC_WIDTH ((size_t)8)
typedef __m256 Vec;
typedef int32_t VecInt __attribute__((vector_size(32)));
#define vec_min _mm256_min_ps
#define vec_max _mm256_max_ps
#define vec_sqrt _mm256_sqrt_ps
#define vec_splat _mm256_set1_ps
#define vec_from_int(bits) __builtin_convertvector(bits, Vec)

// Lane by lane: left > right ? yes : no.
static inline Vec vec_if_above(Vec left, Vec right, Vec yes, Vec no) {
    return _mm256_blendv_ps(no, yes, _mm256_cmp_ps(left, right, _CMP_GT_OQ));
}

static inline float vec_sum(Vec value) {
    __m128 half = _mm256_castps256_ps128(value) + _mm256_extractf128_ps(value, 1);
    half += _mm_movehl_ps(half, half);
    return half[0] + half[1];
}

// Squared magnitudes of VEC_WIDTH interleaved complex numbers.
static inline Vec vec_load_norms(const float* pairs) {
    const Vec low = _mm256_loadu_ps(pairs);
    const Vec high = _mm256_loadu_ps(pairs + VEC_WIDTH);
    const __m256d shuffled = _mm256_castps_pd(_mm256_hadd_ps(low * low, high * high));
    return _mm256_castpd_ps(_mm256_permute4x64_pd(shuffled, 0xD8));
}

// Multiplies VEC_WIDTH interleaved complex numbers by a real factor each.
static inline void vec_scale_pairs(float* pairs, Vec factors) {
    const Vec low = _mm256_permutevar8x32_ps(factors, _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3));
    const Vec high = _mm256_permutevar8x32_ps(factors, _mm256_setr_epi32(4, 4, 5, 5, 6, 6, 7, 7));
    _mm256_storeu_ps(pairs, _mm256_loadu_ps(pairs) * low);
    _mm256_storeu_ps(pairs + VEC_WIDTH, _mm256_loadu_ps(pairs + VEC_WIDTH) * high);
}

// Lane n: sums[n] + weights[2n] * pair[0] + weights[2n + 1] * pair[1].
static inline VecInt vec_add_dot_pairs(VecInt sums, const int16_t* weights, const int16_t* pair) {
    const __m256i wide = _mm256_loadu_si256((const __m256i*)weights);
    return sums + (VecInt)_mm256_madd_epi16(wide, _mm256_set1_epi32(pair_bits(pair)));
}

// The same with weights of 8 bits.
static inline VecInt vec_add_byte_pairs(VecInt sums, const int8_t* weights, const int16_t* pair) {
    const __m256i wide = _mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i*)weights));
    return sums + (VecInt)_mm256_madd_epi16(wide, _mm256_set1_epi32(pair_bits(pair)));
}

#elif defined(KALM_SIMD_NEON)
#include <arm_neon.h>
#define KERNEL(name) name##_neon
#define VEC_WIDTH ((size_t)4)
typedef float32x4_t Vec;
typedef int32x4_t VecInt;
#define vec_min vminq_f32
#define vec_max vmaxq_f32
#define vec_sqrt vsqrtq_f32
#define vec_splat vdupq_n_f32
#define vec_from_int vcvtq_f32_s32
#define vec_sum vaddvq_f32

static inline Vec vec_if_above(Vec left, Vec right, Vec yes, Vec no) {
    return vbslq_f32(vcgtq_f32(left, right), yes, no);
}

static inline Vec vec_load_norms(const float* pairs) {
    const float32x4x2_t parts = vld2q_f32(pairs);
    return parts.val[0] * parts.val[0] + parts.val[1] * parts.val[1];
}

static inline void vec_scale_pairs(float* pairs, Vec factors) {
    float32x4x2_t parts = vld2q_f32(pairs);
    parts.val[0] *= factors;
    parts.val[1] *= factors;
    vst2q_f32(pairs, parts);
}

static inline VecInt vec_add_dot_pairs(VecInt sums, const int16_t* weights, const int16_t* pair) {
    const int16x4x2_t parts = vuzp_s16(vld1_s16(weights), vld1_s16(weights + 4));
    const int16x4_t both = vreinterpret_s16_s32(vdup_n_s32(pair_bits(pair)));
    return vmlal_lane_s16(vmlal_lane_s16(sums, parts.val[0], both, 0), parts.val[1], both, 1);
}

static inline VecInt vec_add_byte_pairs(VecInt sums, const int8_t* weights, const int16_t* pair) {
    const int16x8_t wide = vmovl_s8(vld1_s8(weights));
    const int16x8_t pairs = vreinterpretq_s16_s32(vdupq_n_s32(pair_bits(pair)));
    return sums + vpaddq_s32(vmull_s16(vget_low_s16(wide), vget_low_s16(pairs)),
                             vmull_high_s16(wide, pairs));
}

#elif defined(KALM_SIMD_V128)
// SSE2, which every x86-64 CPU has, or WebAssembly's SIMD. Neither has a fused multiply-add.
#define KERNEL(name) name##_v128
#define VEC_WIDTH ((size_t)4)
typedef int32_t VecInt __attribute__((vector_size(16)));
#define vec_from_int(bits) __builtin_convertvector(bits, Vec)

#if defined(__wasm_simd128__)
#include <wasm_simd128.h>
#define vec_min(left, right) ((Vec)wasm_f32x4_pmin((v128_t)(right), (v128_t)(left)))
#define vec_max(left, right) ((Vec)wasm_f32x4_pmax((v128_t)(right), (v128_t)(left)))
#define vec_sqrt(value) ((Vec)wasm_f32x4_sqrt((v128_t)(value)))
#define vec_splat(value) ((Vec)wasm_f32x4_splat(value))
typedef float Vec __attribute__((vector_size(16)));

static inline VecInt vec_add_dot_pairs(VecInt sums, const int16_t* weights, const int16_t* pair) {
    return sums + wasm_i32x4_dot_i16x8(wasm_v128_load(weights), wasm_v128_load32_splat(pair));
}

static inline VecInt vec_add_byte_pairs(VecInt sums, const int8_t* weights, const int16_t* pair) {
    return sums + wasm_i32x4_dot_i16x8(wasm_i16x8_load8x8(weights), wasm_v128_load32_splat(pair));
}
#else
#include <emmintrin.h>
#define vec_min _mm_min_ps
#define vec_max _mm_max_ps
#define vec_sqrt _mm_sqrt_ps
#define vec_splat _mm_set1_ps
typedef __m128 Vec;

static inline VecInt vec_add_dot_pairs(VecInt sums, const int16_t* weights, const int16_t* pair) {
    const __m128i wide = _mm_loadu_si128((const __m128i*)weights);
    return sums + (VecInt)_mm_madd_epi16(wide, _mm_set1_epi32(pair_bits(pair)));
}

static inline VecInt vec_add_byte_pairs(VecInt sums, const int8_t* weights, const int16_t* pair) {
    const __m128i bytes = _mm_loadl_epi64((const __m128i*)weights);
    const __m128i wide = _mm_srai_epi16(_mm_unpacklo_epi8(bytes, bytes), 8);
    return sums + (VecInt)_mm_madd_epi16(wide, _mm_set1_epi32(pair_bits(pair)));
}
#endif

static inline Vec vec_if_above(Vec left, Vec right, Vec yes, Vec no) {
    const VecInt is_above = left > right;
    return (Vec)((is_above & (VecInt)yes) | (~is_above & (VecInt)no));
}

static inline float vec_sum(Vec value) {
    return (value[0] + value[2]) + (value[1] + value[3]);
}

static inline Vec vec_load_norms(const float* pairs) {
    Vec low;
    Vec high;
    memcpy(&low, pairs, sizeof low);
    memcpy(&high, pairs + VEC_WIDTH, sizeof high);
    low *= low;
    high *= high;
    return (Vec){low[0], low[2], high[0], high[2]} + (Vec){low[1], low[3], high[1], high[3]};
}

static inline void vec_scale_pairs(float* pairs, Vec factors) {
    Vec halves[2];
    memcpy(halves, pairs, sizeof halves);
    halves[0] *= (Vec){factors[0], factors[0], factors[1], factors[1]};
    halves[1] *= (Vec){factors[2], factors[2], factors[3], factors[3]};
    memcpy(pairs, halves, sizeof halves);
}

#else
#define KERNEL(name) name##_c
#define VEC_WIDTH ((size_t)1)
typedef float Vec;
typedef int32_t VecInt;
#define vec_sqrt sqrtf
#define vec_splat(value) (value)
#define vec_from_int(bits) ((float)(bits))
#define vec_sum(value) (value)

static inline Vec vec_min(Vec left, Vec right) {
    return left < right ? left : right;
}

static inline Vec vec_max(Vec left, Vec right) {
    return left > right ? left : right;
}

static inline Vec vec_if_above(Vec left, Vec right, Vec yes, Vec no) {
    return left > right ? yes : no;
}

static inline Vec vec_load_norms(const float* pairs) {
    return pairs[0] * pairs[0] + pairs[1] * pairs[1];
}

static inline void vec_scale_pairs(float* pairs, Vec factors) {
    pairs[0] *= factors;
    pairs[1] *= factors;
}

static inline VecInt vec_add_dot_pairs(VecInt sums, const int16_t* weights, const int16_t* pair) {
    return sums + weights[0] * pair[0] + weights[1] * pair[1];
}

static inline VecInt vec_add_byte_pairs(VecInt sums, const int8_t* weights, const int16_t* pair) {
    return sums + weights[0] * pair[0] + weights[1] * pair[1];
}
#endif

// Interleaved complex numbers. In plain C too it is a vector, since it must hold both parts.
#if defined(KALM_SIMD_AVX2)
#define COMPLEX_WIDTH ((size_t)4)
typedef Vec VecComplex;
#define complex_swap_parts(value) _mm256_permute_ps(value, 0xB1)
#define complex_reverse(value)                                                                     \
    _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(value), 0x1B))
#else
#define COMPLEX_WIDTH ((size_t)2)
typedef float VecComplex __attribute__((vector_size(16)));

static inline VecComplex complex_swap_parts(VecComplex value) {
    return (VecComplex){value[1], value[0], value[3], value[2]};
}

static inline VecComplex complex_reverse(VecComplex value) {
    return (VecComplex){value[2], value[3], value[0], value[1]};
}
#endif

static inline VecComplex complex_load(const float* pairs) {
    VecComplex value;
    memcpy(&value, pairs, sizeof value);
    return value;
}

static inline void complex_store(float* pairs, VecComplex value) {
    memcpy(pairs, &value, sizeof value);
}

static inline VecComplex complex_conjugate(VecComplex value) {
    static const float signs[8] = {1, -1, 1, -1, 1, -1, 1, -1};
    return value * complex_load(signs);
}

static inline Vec vec_load(const float* source) {
    Vec value;
    memcpy(&value, source, sizeof value);
    return value;
}

static inline void vec_store(float* target, Vec value) {
    memcpy(target, &value, sizeof value);
}

// Each lane's value plus its two neighbours on either side.
static inline Vec vec_load_sum_of_five(const float* middle) {
    return vec_load(middle - 2) + vec_load(middle - 1) + vec_load(middle) + vec_load(middle + 1) +
           vec_load(middle + 2);
}

static inline Vec vec_at_least(Vec value, float low) {
    return vec_max(value, vec_splat(low));
}

static inline Vec vec_at_most(Vec value, float high) {
    return vec_min(value, vec_splat(high));
}

static inline Vec vec_clamp(Vec value, float low, float high) {
    return vec_at_most(vec_at_least(value, low), high);
}

static inline VecInt vec_to_bits(Vec value) {
    VecInt bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline Vec vec_from_bits(VecInt bits) {
    Vec value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

// e^x for x from -87 to 87, with a relative error below 1e-4.
static inline Vec vec_exp(Vec x) {
    // Adding 1.5 * 2^23 rounds to a whole number, which is left in the low bits.
    const float rounder = 12582912.0F;
    const Vec octaves = x * 1.44269504F;
    const Vec rounded = octaves + rounder;
    const Vec rest = (octaves - (rounded - rounder)) * 0.69314718F;
    const Vec series = 1.0F + rest * (1.0F + rest * (0.5F + rest * (0.1676F + rest * 0.04189F)));
    return series * vec_from_bits(((vec_to_bits(rounded) + 127) & 0xFF) << 23);
}

// Natural logarithm of a positive, normal x, with an absolute error below 1e-4.
static inline Vec vec_log(Vec x) {
    // x = 2^octaves * m with m between sqrt(1/2) and sqrt(2); log m = 2 atanh((m - 1) / (m + 1)).
    const VecInt octaves = (vec_to_bits(x) - 0x3F3504F3) >> 23;
    const Vec mantissa = vec_from_bits(vec_to_bits(x) - octaves * 0x800000);
    const Vec ratio = (mantissa - 1.0F) / (mantissa + 1.0F);
    return vec_from_int(octaves) * 0.69314718F + ratio * (2.0F + 0.6772F * ratio * ratio);
}

static inline Vec vec_sigmoid(Vec x) {
    return 1.0F / (1.0F + vec_exp(vec_clamp(-x, -30.0F, 30.0F)));
}

#endif
